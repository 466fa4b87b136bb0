"""Fonts and icons for `canvas.text`, each loaded only when imported: `from inkdot.fonts import sans16`."""
