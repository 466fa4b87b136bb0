"""Generated icons, labels and dashboards, with what a test needs to know of them."""

import random

from PIL import Image, ImageDraw, ImageFont

_WORDS = """
    Kitchen Garden Office Bedroom Garage Monday Tuesday Friday Sunday Weather Humidity Pressure Battery
    Solar Power Water Heating Meeting Dentist Train Parcel Coffee Sunrise Cloudy Energy Window Signal
"""
# Page, card, text, label and accent.
THEMES = {
    "light": ("#f3f4f6", "#ffffff", "#111827", "#6b7280", "#2563eb"),
    "dark": ("#111318", "#23262e", "#f3f4f6", "#9ca3af", "#38bdf8"),
}


def lettering(size, place, text, font_size, bold=0):
    """A mask of anti-aliased text."""
    mask = Image.new("L", size)
    ImageDraw.Draw(mask).text(place, text, 255, ImageFont.load_default(font_size), stroke_width=bold)
    return mask


def two_columns(ground, left, right, font_size=20, bold=0, size=(400, 300)):
    """The same words in each half, in two inks. An ink of None leaves its half bare."""
    picture = Image.new("L" if isinstance(ground, int) else "RGB", size, ground)
    lines = "\n".join(["HALF PAST"] * (size[1] // (2 * font_size)))
    for x, ink in (10, left), (size[0] // 2 + 10, right):
        if ink is not None:
            picture.paste(ink, mask=lettering(size, (x, 10), lines, font_size, bold))
    return picture


def discs(shapes, ground=(0, 0, 0, 0), side=256):
    """Discs of (x, y, radius, colour), measured in hundredths of the side."""
    picture = Image.new("RGBA", (4 * side, 4 * side), ground)
    for x, y, radius, colour in shapes:
        ImageDraw.Draw(picture).circle((x * side / 25, y * side / 25), radius * side / 25, colour)
    return picture.reduce(4)


def discs_svg(shapes):
    circles = (f'<circle cx="{x}" cy="{y}" r="{radius}" fill="{colour}"/>' for x, y, radius, colour in shapes)
    return f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 100 100">{"".join(circles)}</svg>'.encode()


def cloud(colour):
    return [(30, 62, 16, colour), (53, 50, 22, colour), (74, 62, 16, colour), (52, 64, 14, colour)]


def moon(colour, craters):
    return [(50, 50, 46, colour), (33, 30, 10, craters), (66, 62, 12, craters), (34, 68, 8, craters)]


def dashboard(theme, seed, size=(800, 480)):
    """Six cards, each with a heading, a label and a bar; and the words on them."""
    page, card, text, label, accent = THEMES[theme]
    chance = random.Random(seed)
    picture, words = Image.new("RGB", size, page), chance.sample(_WORDS.split(), 18)
    draw, unit = ImageDraw.Draw(picture), size[0] / 800
    width, height = size[0] / 3, size[1] / 2
    for index in range(6):
        x, y = index % 3 * width + 10 * unit, index // 3 * height + 10 * unit
        draw.rounded_rectangle((x, y, x + width - 20 * unit, y + height - 20 * unit), 12 * unit, card)
        x += 20 * unit
        for line, (font_size, ink) in enumerate([(38, text), (26, label), (26, accent)]):
            font = ImageFont.load_default(font_size * unit)
            draw.text((x, y + (16, 74, 116)[line] * unit), words[3 * index + line], ink, font)
        y += height - 60 * unit
        draw.rectangle((x, y, x + chance.uniform(0.2, 0.75) * width, y + 20 * unit), accent)
    return picture, words
