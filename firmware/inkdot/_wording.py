"""The words of the errors that displays and transfers raise, by subject. `errors._words` fills them in."""

WORDS = {
    "rotate": "rotate must be 0, 90, 180 or 270",
    "size": "this controller drives at most {}x{} pixels",
    "offset": "column_offset must be from 0 to {}",
    "column_offset": "column_offset must be a multiple of 8",
    "panel": "panel must be None or one of {}",
    "region": "region {} must be within the display, its edges multiples of {}",
    "refresh": "refresh must be auto, full, fast or partial",
    "levels": "levels must be 2",
    "grey": "levels must be 2, or 4 for a whole picture",
    "begin": "call begin() first",
    "rows": "the region takes {} more rows of {} bytes",
    "busy": "the e-paper's BUSY pin is stuck {}; "
    + "check the cable, the power, the pins, and that the controller is the right one",
    # A picture that comes over the link
    "header": "the picture's header is too short",
    "box": "{}x{} at {},{} does not fit the device",
    "mode": "unknown kind of refresh, or number of levels",
    "write": "more rows came than the picture has",
    "finish": "the picture ended {} bytes early",
}
