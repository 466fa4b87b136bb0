"""Small icons under `auto`."""

import pytest

from inkdot_host.options import Options
from inkdot_host.picture import prepare
from inkdot_host.target import Target
from tests.support.icons import raster_icon, svg_icon


@pytest.mark.parametrize("side", [16, 32, 48])
@pytest.mark.parametrize("icon", [svg_icon(1).encode(), raster_icon(1, 192)], ids=["svg", "raster"])
def test_icon_that_fills_its_square_is_solid_and_has_no_halftoned_edge(icon, side):
    counts = prepare(icon, Target(width=side, height=side), Options()).grey.histogram()
    assert counts[0] + counts[255] == side * side
    assert 0.25 < counts[0] / side**2 < 0.45
