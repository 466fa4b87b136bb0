"""The picture of languages in docs/text-and-export.md. It needs DejaVu and Noto fonts."""

import sys
import warnings
from pathlib import Path

from PIL import Image

from inkdot_host import render_text

GAP = 6
PANELS = ["Order 12 ผัดไทย नमस्ते", "Milk 🥛 🍞 🧀 👍🏽 🇯🇵", "ภาษาไทยเป็นภาษาที่มีระดับเสียงของคำแน่นอน"]
PAPERS = [
    "אתמול קניתי מכשיר חדש מסוג iPhone 15 (במבצע) והוא עובד מצוין!",
    f"{'Coffee':28}7.00\n{'=' * 32}\n{'TOTAL':28}7.00",
]

with warnings.catch_warnings(record=True) as said:
    panels = [render_text(text, size=(250, 122)) for text in PANELS]
    papers = [render_text(text, size=(384, None)) for text in PAPERS]
if said:
    print(f"languages.png stays as it is: {said[0].message}")
    sys.exit()

sheet = Image.new("L", (2 * 384 + 3 * GAP, 122 + 92 + 3 * GAP), 170)
for number, picture in enumerate(panels):
    sheet.paste(picture, (GAP + number * 262, GAP))
for number, picture in enumerate(papers):
    sheet.paste(picture, (GAP + number * (384 + GAP), 122 + 2 * GAP))
sheet.save(Path(__file__).resolve().parents[1] / "images" / "languages.png", optimize=True)
