"""A picture's way from a file to prepared grey: load, geometry, tone."""

from typing import TYPE_CHECKING

from inkdot_host._lazy import lazy_names

# Names load on first use: warps need NumPy, which takes longer to import than a picture takes to send.
_HOMES = {
    "Kept": "_kept",
    "Prepared": "_pipeline",
    "Source": "_load",
    "frames": "_load",
    "overview": "_overview",
    "pages": "_load",
    "prepare": "_pipeline",
    "render": "_pipeline",
    "telling_point": "_overview",
    "tone_from_wedge": "_calibration",
    "tone_toml": "_calibration",
    "tone_wedge": "_calibration",
    "trim_alike": "_trim",
    "warp_backward": "_warp",
    "warp_forward": "_warp",
}

if TYPE_CHECKING:
    from inkdot_host.picture._calibration import tone_from_wedge as tone_from_wedge
    from inkdot_host.picture._calibration import tone_toml as tone_toml
    from inkdot_host.picture._calibration import tone_wedge as tone_wedge
    from inkdot_host.picture._kept import Kept as Kept
    from inkdot_host.picture._load import Source as Source
    from inkdot_host.picture._load import frames as frames
    from inkdot_host.picture._load import pages as pages
    from inkdot_host.picture._overview import overview as overview
    from inkdot_host.picture._overview import telling_point as telling_point
    from inkdot_host.picture._pipeline import Prepared as Prepared
    from inkdot_host.picture._pipeline import prepare as prepare
    from inkdot_host.picture._pipeline import render as render
    from inkdot_host.picture._trim import trim_alike as trim_alike
    from inkdot_host.picture._warp import warp_backward as warp_backward
    from inkdot_host.picture._warp import warp_forward as warp_forward
else:
    __getattr__ = lazy_names(__name__, _HOMES)
