"""Several pictures to one file or a folder: `host convert`, `convert_all` and `save_all`."""

import weakref
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from inkdot_host import convert, convert_all, encode, encode_all, save_all
from inkdot_host.errors import FileError, OptionError
from tests.support.command import host
from tests.support.icons import raster_icon, rolling_ball
from tests.support.micropython import run_micropython

pytestmark = pytest.mark.filterwarnings("error")
NAMES = ["icon2", "icon10", "import", "wi-rain"]  # in natural order
DOT = Image.new("1", (8, 1))


@pytest.fixture(autouse=True)
def icons(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("icons").mkdir()
    for seed, name in enumerate(NAMES):
        raster_icon(seed, 16).save(f"icons/{name}.png")
    return [f"icons/{name}.png" for name in NAMES]


def everything():
    return {path: path.is_file() and path.read_bytes() for path in Path().rglob("*")}


def test_folder_gets_the_file_of_a_single_command_for_each(icons):
    assert host("convert", "icons", "--size", "13x9", "--format", "xbm", "-o", "out") == (0, "", "")
    assert len(list(Path("out").iterdir())) == len(NAMES)
    for name, icon in zip(NAMES, icons, strict=True):
        assert Path(f"out/{name}.xbm").read_bytes() == encode(convert(icon, size=(13, 9)), "xbm", name=name)


def test_bin_has_them_in_natural_order(icons):
    assert host("convert", "icons", "-o", "all.bin") == (0, "", "")
    assert Path("all.bin").read_bytes() == b"".join(convert(icon).tobytes() for icon in icons)


def test_bin_of_several_sizes_warns():
    with pytest.warns(UserWarning, match="differ in size"):
        encode_all({"a": DOT, "b": Image.new("1", (9, 1))}, "bin")


def test_one_picture_goes_into_a_folder_only_if_that_is_plain(icons):
    assert "cannot tell a format" in host("convert", icons[0], "-o", "out").err
    assert host("convert", icons[0], "-o", "out/").code == host("convert", icons[1], "-o", "out").code == 0
    assert sorted(path.name for path in Path("out").iterdir()) == ["icon10.png", "icon2.png"]


def test_all_pages_of_a_still_are_a_single_picture(icons):
    assert host("convert", icons[0], "--page", "all", "-o", "logo.h").code == 0
    assert Path("logo.h").read_bytes() == encode(convert(icons[0]), "h", name="logo")


def test_pages_have_their_numbers():
    first, *others = (Image.new("L", (8, 8), grey) for grey in (0, 255, 0))
    first.save("doc.tif", save_all=True, append_images=others)
    made = dict(convert_all("doc.tif", page="2-3"))
    assert {name: dots.getpixel((0, 0)) for name, dots in made.items()} == {"doc_2": 255, "doc_3": 0}


def test_folder_leaves_out_what_is_no_picture_and_says_so():
    Path("icons/LICENSE").write_text("Free")
    Path("icons/.DS_Store").write_text("?")
    assert "left out LICENSE, as" in host("convert", "icons", "-o", "icons/icons.h").err
    first = Path("icons/icons.h").read_bytes()
    assert host("convert", "icons", "-o", "icons/icons.h").code == 0
    assert Path("icons/icons.h").read_bytes() == first


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (
            "icons other/wi_rain.png -o old.h",
            "icons/wi-rain.png and other/wi_rain.png would both be wi_rain_bits",
        ),
        ("icons other/wi_rain.png -o new.py", "would both be wi_rain;"),
        ("icons other/wi_rain.png -o new --format h", "would both be wi_rain_bits"),
        ("icons other/ICON2.png -o old", "would both be icon2.png"),
        ("icons other/cut.png -o old.h", "cut.png"),
        ("icons other/cut.png -o old", "cut.png"),
        ("icons other/cut.png -o new", "cut.png"),
        ("icons missing.png -o new", "there is no file missing.png"),
        ("icons -o icons", "is also the input"),
        ("icons -o new.png", "holds one picture; give a folder"),
        ("icons -o no/such/", "make its folder first"),
        ("icons -o new.h --explain map.png", "--explain maps one picture"),
        ("icons -o new.py --library u8g2", "takes no py file"),
        ("icons -o new.h --library lvgl", "choose adafruit-gfx or u8g2"),
        ("icons -o new.h --library u8g2 --layout vertical", "draws rows"),
        ("icons -o new.h --library u8g2 --levels 4 --method bayer4", "only black and white"),
        ("empty -o new.h", "holds no files"),
    ],
)
def test_failure_has_one_line_and_leaves_every_file_as_it_was(words, cause):
    for folder in "other", "old", "empty":
        Path(folder).mkdir()
    for name in "wi_rain", "ICON2":
        DOT.save(f"other/{name}.png")
    Path("other/cut.png").write_bytes(Path("icons/icon2.png").read_bytes()[:60])
    for old in "old.h", "old/icon2.png":
        Path(old).write_text("precious")
    before = everything()
    code, _, err = host("convert", *words.split())
    assert code and err.count("\n") == 1 and cause in err.replace("\\", "/")
    assert everything() == before


def test_library_never_writes_over_a_source():
    before = everything()
    with pytest.raises(FileError, match="is also the input"):
        save_all(dict(convert_all("icons")), "icons")
    assert everything() == before


def test_name_never_leads_out_of_the_folder():
    save_all([("../up", DOT), ("a/b", DOT)], "out")
    assert sorted(path.name for path in Path("out").iterdir()) == ["_._up.png", "a_b.png"]


@pytest.mark.parametrize("pictures", [[], [DOT], {"a": []}, {"a": "a.png"}, {"a": [DOT, DOT.resize((2, 2))]}])
def test_what_is_no_set_is_refused(pictures):
    with pytest.raises(OptionError):
        encode_all(pictures)


@pytest.mark.parametrize("output", ["out", "out.h", "out.c", "out.py", "out.bin"])
def test_pictures_are_let_go_as_they_are_written(output):
    alive, counts = [], []

    def pictures():
        for number in range(20):
            alive.append(weakref.ref(picture := DOT.copy()))
            counts.append(sum(each() is not None for each in alive))
            yield f"p{number}", picture

    save_all(pictures(), output)
    assert len(counts) == 20 and max(counts) <= 2


def test_pattern_keeps_two_sizes_of_one_set_apart():
    header = host("convert", "icons", "--name", "{}_16", "--format", "h", "-o", "-").out
    assert "wi_rain_16_bits[]" in header and "pictures_16_table[]" in header
    assert (
        "wi_rain_16_bits[]"
        in host("convert", "icons/wi-rain.png", "--name", "{}_16", "--format", "h", "-o", "-").out
    )


def test_lone_animation_takes_the_name():
    rolling_ball("ball.gif")
    assert host("convert", "ball.gif", "--page", "all", "--name", "spin", "-o", "a.h").code == 0
    assert "spin_frames[]" in Path("a.h").read_text()


@pytest.mark.parametrize("choices", [{}, {"layout": "vertical"}, {"levels": 4}, {"levels": 16}])
def test_attributes_of_a_module_blit(choices, icons):
    levels = choices.get("levels", 2)
    rolling_ball("ball.gif")
    made = dict(convert_all([icons[2], "ball.gif"], page="all", size=(13, 9), levels=levels, method="bayer4"))
    save_all(made, "assets.py", **choices)
    script = f"""
import assets, framebuf
from inkdot.canvas import Canvas
print(*assets.ball_delays)
for picture in (assets.import_,) + assets.ball_frames:
    pixels = bytearray(13 * 9)
    if {levels} == 2:
        canvas = Canvas(13, 9)
        canvas.blit(picture, 0, 0)
        pixels = bytes(canvas.pixel(x, y) for y in range(9) for x in range(13))
    else:
        source = framebuf.FrameBuffer(bytearray(picture[0]), *picture[1:])
        framebuf.FrameBuffer(pixels, 13, 9, framebuf.GS8).blit(source, 0, 0)
    print(pixels.hex())
"""
    delays, *drawn = run_micropython(script, folders=[Path.cwd()]).decode().splitlines()
    assert delays == "50 120 300 70"
    greys = (np.asarray(dots.convert("L")) for dots in [made["import"], *made["ball"]])
    assert drawn == [(grey // (255 // (levels - 1))).tobytes().hex() for grey in greys]


def test_module_of_one_animation_has_frames_and_delays():
    rolling_ball("ball.gif")
    assert host("convert", "ball.gif", "--page", "4,2", "--format", "py", "-o", "out").code == 0
    exec(Path("out/ball.py").read_text(), module := {})
    assert (len(module["frames"]), module["delays"]) == (2, (70, 120))


@pytest.mark.parametrize("method", ["auto", "floyd-steinberg", "atkinson", "bayer4"])
@pytest.mark.parametrize("file", ["ball.gif", "ball.png"])
def test_still_parts_stay_still_and_also_as_the_loop_closes(file, method):
    sources = [np.asarray(frame) for frame in rolling_ball(file)]
    [(_, frames)] = convert_all(file, page="all", method=method)
    for now, source in enumerate(sources):
        moved = np.asarray(frames[now]) != np.asarray(frames[now - 1])
        assert moved.any() and not moved[source == sources[now - 1]].any()
        assert np.asarray(frames[now])[source == 255].all()


def test_animation_has_a_picture_file_for_each_frame():
    rolling_ball("ball.gif")
    assert host("convert", "ball.gif", "--page", "all", "-o", "out") == (0, "", "")
    [(_, frames)] = convert_all("ball.gif", page="all")
    assert [Path(f"out/ball_{n}.png").read_bytes() for n in (1, 2, 3, 4)] == list(map(encode, frames))
