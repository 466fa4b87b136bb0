import io
import json

import numpy as np
import pytest
from PIL import Image

from inkdot_host import compare, convert, eye_error, inverse_halftone, method_names
from inkdot_host.cli import main
from inkdot_host.errors import OptionError
from tests.support.paths import PHOTOS

PHOTO = str(PHOTOS / "camera-256.png")
SMALL = Image.open(PHOTO).resize((24, 16))


def names(comparison):
    return {trial.method for trial in comparison.trials}


def host(*words):
    with pytest.raises(SystemExit) as stop:
        main(["compare", *map(str, words)])
    return stop.value.code


def holds(sheet, picture):
    """Whether the picture is somewhere on the sheet, pixel for pixel."""
    picture = np.asarray(picture.convert("L"))
    windows = np.lib.stride_tricks.sliding_window_view(np.asarray(sheet), picture.shape)
    return (windows == picture).all(axis=(2, 3)).any()


def test_every_method_is_scored_as_convert_draws_it_and_the_best_comes_first():
    steps = []
    comparison = compare(SMALL, progress=lambda *step: steps.append(step))
    assert names(comparison) == set(method_names())
    assert steps[-1] == (len(steps), len(method_names()))
    for trial in comparison.trials:
        assert trial.image == convert(SMALL, method=trial.method)
        assert trial.scores == eye_error(SMALL, trial.image)
        assert trial.seconds > 0
    middle = [trial.scores[1] for trial in comparison.trials]
    assert middle == sorted(middle)


def test_options_go_to_the_methods_that_have_them():
    comparison = compare(SMALL, methods=["bayer4", "Fan", "dbs"], serpentine=True, passes=1, kernel="* 1")
    assert names(comparison) == {"bayer4", "fan --serpentine", "dbs --passes 1", "kernel --serpentine"}
    assert set(method_names()) - names(compare(SMALL, levels=4)) == {
        "threshold-mean",
        "threshold-median",
        "bit-plane7",
        "dot-diffusion-ink",
    }


@pytest.mark.parametrize("options", [{"method": "auto"}, {"method": "fan", "sharpen": 0.5}])
def test_scores_refer_to_the_picture_before_any_enhancement(options):
    stream = io.BytesIO()
    SMALL.save(stream, "PNG")
    stream.seek(0)
    (trial,) = compare(stream, methods=options["method"], sharpen=options.get("sharpen")).trials
    assert trial.image == convert(SMALL, **options)
    assert trial.scores == eye_error(SMALL, trial.image)


def test_a_board_sets_the_size_and_a_large_picture_is_otherwise_reduced():
    assert compare(PHOTO, methods=["bayer2"], board="pico-ssd1306").source.size == (128, 64)
    assert compare(Image.new("L", (3200, 800)), methods=["bayer2"]).source.size == (1600, 400)


def test_sheet_holds_each_picture_dot_for_dot_or_as_the_eye_sees_it():
    comparison = compare(SMALL, methods=["bayer2", "cluster4"])
    sharp, blurred = comparison.sheet(), comparison.sheet(eye=2, columns=1)
    for picture in SMALL, *(trial.image for trial in comparison.trials):
        assert holds(sharp, picture)
        assert holds(blurred, inverse_halftone(picture, sigma=2))
        assert not holds(blurred, picture)


def test_sheet_is_labelled():
    same_dots = [compare(SMALL, methods=[name]) for name in ("threshold", "bit-plane7")]
    assert same_dots[0].trials[0].image == same_dots[1].trials[0].image
    assert same_dots[0].sheet() != same_dots[1].sheet()


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"methods": []}, "nothing to compare"),
        ({"methods": ["bayer2"], "passes": 2}, "none of these methods takes --passes"),
        ({"methods": ["bit-plane7"], "levels": 4}, "takes no --levels"),
        ({"method": "fan"}, "list the methods"),
        ({"size": (2000, 2000), "fit": "none"}, "too much to hold"),
    ],
)
def test_refusals(options, words):
    with pytest.raises(OptionError, match=words):
        compare(SMALL, **options)


def test_command_prints_a_table(capsys):
    assert host(PHOTO, "--method", "threshold, cluster4", "--method", "bayer2") == 0
    header, *rows = (line.split() for line in capsys.readouterr().out.splitlines())
    assert " ".join(header) == "method sigma 1 sigma 1.5 sigma 2 ms"
    assert [row[0] for row in rows] == ["cluster4", "bayer2", "threshold"]
    assert rows[2][1:4] == ["6.42055", "6.16272", "5.99385"]


def test_command_prints_json_and_writes_a_sheet(capsys, tmp_path):
    sheet = tmp_path / "sheet.png"
    assert host(PHOTO, "--method", "bayer4", "--size", "40x30", "--json", "-o", sheet, "--eye", 1) == 0
    expected = compare(PHOTO, methods=["bayer4"], size=(40, 30))
    report = json.loads(capsys.readouterr().out)
    assert report["methods"][0].pop("seconds") > 0
    methods = [{"method": "bayer4", "scores": list(expected.trials[0].scores)}]
    assert report == {"width": 40, "height": 30, "sigmas": [1, 1.5, 2], "methods": methods}
    assert np.array_equal(Image.open(sheet), expected.sheet(eye=1))


def test_command_refuses_an_eye_with_no_sheet(capsys):
    assert host(PHOTO, "--eye", 2) == 2
    assert "add -o" in capsys.readouterr().err
