"""QR codes and bar codes as pictures, encoded and drawn by the firmware's own code."""

from collections.abc import Iterator
from contextlib import contextmanager

from PIL import Image

from inkdot import codes
from inkdot.canvas import Canvas
from inkdot_host.errors import OptionError
from inkdot_host.target import Target

_FREE_SCALES = {"qr": 8, "code128": 3, "ean13": 3}  # dots to a module where no size is given
_MOST_CHARACTERS = 10_000  # more than any code holds


def draw_code(
    text: str | bytes,
    target: Target,
    *,
    kind: str,
    ecc: str | None,
    scale: int | None,
    margin: int | None,
    rotate: int,
) -> tuple[Image.Image, list[str]]:
    """The picture of `inkdot_host.render_code`, and its warnings."""
    name = kind_of_code(kind)
    if ecc is not None and name != "qr":
        raise OptionError(f"only a QR code has error correction; leave ecc out for {name}")
    if rotate % 90:
        raise OptionError(f"a code turns by 90, 180 or 270 degrees, not {rotate}")
    width, height = (target.height, target.width) if rotate % 180 else (target.width, target.height)
    with _option_errors():
        code = _encode(text, name, ecc)
        # A side that is free follows from the other. But a scanner takes in only so long a bar code.
        wide, high = codes.measure(code, 1, margin)
        fitting = max(1, width // wide if width else height // high if height else _FREE_SCALES[name])
        if not width and name != "qr":
            fitting = min(fitting, _FREE_SCALES[name])
        wide, high = codes.measure(code, fitting if scale is None else scale, margin)
        canvas = Canvas(width or wide, height or high)
        canvas.fill(1)
        codes.draw(canvas, code, 0, 0, canvas.width, canvas.height, scale=scale, margin=margin)
    picture = Image.frombytes("1", (canvas.width, canvas.height), bytes(canvas.buffer))
    return picture.rotate(-rotate, expand=True), _upc_warnings(text, code.digits) if name == "ean13" else []


def kind_of_code(typed: str) -> str:
    name = "".join(filter(str.isalnum, typed.lower()))
    if name not in _FREE_SCALES:
        raise OptionError(f"unknown kind of code {typed!r}; choose qr, code128 or ean13")
    return name


def check_code(text: str, kind: str, size: tuple[int, int], margin: int | None) -> list[str]:
    """The errors and warnings of `draw_code` for that size, found without most of its work."""
    with _option_errors():
        code = _encode(text, kind, None, mask=0)
        canvas = Canvas(*size)
        canvas.clip(0, 0, 0, 0)
        codes.draw(canvas, code, 0, 0, *size, margin=margin)
    return _upc_warnings(text, code.digits) if kind == "ean13" else []


@contextmanager
def _option_errors() -> Iterator[None]:
    try:
        yield
    except UnicodeError:
        raise OptionError("the text has bytes that are no characters; give UTF-8") from None
    except ValueError as error:  # the firmware's words for a wrong argument
        raise OptionError(str(error)) from None


def _upc_warnings(text: str | bytes, drawn: str) -> list[str]:
    """A warning if the text, drawn as an EAN-13 that lacked its check digit, is also a whole UPC-A."""
    given = "".join(filter(str.isdigit, str(text)))
    upc = codes.ean13("0" + given[:11]).digits
    if upc != "0" + given or upc == drawn:
        return []
    return [
        f"{given} is drawn as the EAN-13 {drawn}, but is also a valid UPC-A; for that article, give {upc}"
    ]


def _encode(text: str | bytes, kind: str, ecc: str | None, mask: int | None = None) -> codes.Code:
    if isinstance(text, str | bytes) and len(text) > _MOST_CHARACTERS:
        raise OptionError(f"no code holds {len(text):,} characters; shorten the text")
    if kind == "ean13":
        return codes.ean13(text.decode() if isinstance(text, bytes) else text)
    return codes.qr(text, "M" if ecc is None else ecc, mask=mask) if kind == "qr" else codes.code128(text)
