"""QR codes and bar codes: make one, then draw it on a canvas."""

from inkdot.codes._bars import code128, ean13
from inkdot.codes._code import Code
from inkdot.codes._drawing import draw, measure
from inkdot.codes._qr import qr

__all__ = ("Code", "code128", "draw", "ean13", "measure", "qr")
