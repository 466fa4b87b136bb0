import runpy

from PIL import Image

from tests.support.paths import ROOT


def test_each_picture_in_the_manual_is_what_its_call_draws():
    pictures = dict(runpy.run_path(str(ROOT / "docs/generate/drawing.py"))["pictures"]())
    assert pictures
    assert set(pictures) == set((ROOT / "docs/images").glob("drawing-*.png"))
    for path, picture in pictures.items():
        assert Image.open(path).tobytes() == picture.tobytes(), f"{path.name} is stale: run `make docs`"
