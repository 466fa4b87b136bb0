"""The printer settings that have a flag. Their defaults and their checks are the profile's."""

from inkdot_host.options._option import Option

PRINTER_OPTIONS = {
    "width": Option("The width of the print head.", "DOTS", int),
    "command": Option("raster (GS v 0), columns (ESC *), graphics (GS ( L) or dc2.", "KIND"),
    "band_height": Option("The most rows in one printer command.", "ROWS", int),
    "pacing": Option("time, busy, xonxoff or none.", "HOW"),
    "baud": Option("As on the printer's self-test page; for a board, the most to try.", "RATE", int),
    "feed": Option("Blank lines after a job.", "LINES", int),
    "cut": Option("partial, full or none.", "HOW"),
    "heat": Option("Panel printers: ESC 7, as in 11,120,40.", "DOTS,TIME,PAUSE", int, length=3),
    "density": Option("Panel printers: 0 to 31.", "N", int),
    "label": Option("Label printers: width by length, as in 4x6in or 100x150mm.", "SIZE"),
    "gap": Option("Label printers: between labels, as in 3mm; 0 for continuous paper.", "LENGTH"),
    "dpi": Option("Label printers: 203, 300 or 600.", "N", int),
    "darkness": Option("Label and pocket printers: in the printer's own steps.", "N", int),
}
