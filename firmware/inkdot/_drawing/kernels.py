"""The three inner loops of all drawing: Thumb where the board runs it, their viper twins elsewhere."""

from inkdot import _thumb

raster = _thumb.load("raster")
walker = _thumb.load("walker")
if raster is None:
    from inkdot._viper import raster, walker

boxes = raster.boxes
copy = raster.copy
walk = walker.walk
