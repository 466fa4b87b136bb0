"""The inner loops of boxes and blits: Thumb where the board runs it, their viper twins elsewhere."""

from inkdot import _thumb

raster = _thumb.load("raster")
if raster is None:
    from inkdot._viper import raster

boxes = raster.boxes
copy = raster.copy
