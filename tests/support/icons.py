"""Icons and animations, like those that people convert."""

import math
import random

from PIL import Image, ImageDraw


def _corners(seed):
    chance = random.Random(seed)
    turns = sorted(chance.uniform(0, math.tau) for _ in range(5))
    return [(50 + 30 * math.cos(turn), 50 + 30 * math.sin(turn)) for turn in turns]


def svg_icon(seed):
    """A ring around a polygon, in black on transparency."""
    points = " ".join(f"{x:.1f},{y:.1f}" for x, y in _corners(seed))
    polygon = f'<polygon points="{points}"/>'
    ring = '<circle cx="50" cy="50" r="42" fill="none" stroke="black" stroke-width="8"/>'
    return f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 100 100">{ring}{polygon}</svg>'


def raster_icon(seed, side=64):
    """The same, with smooth edges."""
    pen = ImageDraw.Draw(alpha := Image.new("L", (400, 400)))
    pen.ellipse((16, 16, 384, 384), outline=255, width=32)
    pen.polygon([(4 * x, 4 * y) for x, y in _corners(seed)], 255)
    icon = Image.new("RGBA", (side, side))
    icon.putalpha(alpha.resize(icon.size, Image.Resampling.BOX))
    return icon


def rolling_ball(path, delays=(50, 120, 300, 70)):
    """An animation of a ball that crosses a gradient. Returns its frames."""
    frames = [Image.linear_gradient("L").resize((48, 24)) for _ in delays]
    for number, frame in enumerate(frames):
        ImageDraw.Draw(frame).ellipse((10 * number, 8, 10 * number + 8, 16), 255)
    frames[0].save(path, save_all=True, append_images=frames[1:], duration=list(delays))
    return frames
