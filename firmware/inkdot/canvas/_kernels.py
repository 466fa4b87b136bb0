"""The inner loops of boxes and blits: Thumb where the board runs it, their viper twins elsewhere."""

from inkdot._port import native

raster = native("inkdot.canvas._raster_viper", thumb="inkdot.canvas._raster_thumb")

boxes = raster.boxes
copy = raster.copy
