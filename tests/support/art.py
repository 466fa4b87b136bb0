"""Pictures as ASCII art, so that a test can show what it expects."""

from inkdot.canvas import Canvas


class Art(str):
    """Equal to any text with the same rows, however that is indented."""

    def __eq__(self, other):
        return self.split() == other.split()

    def __ne__(self, other):
        return not self == other

    __hash__ = None


def art(picture):
    """`#` for 1 and `.` for 0, from anything with a width, a height and packed rows in `buffer`."""
    stride = (picture.width + 7) // 8
    bits = "".join(f"{byte:08b}" for byte in picture.buffer).replace("0", ".").replace("1", "#")
    return Art("\n".join(bits[8 * stride * y :][: picture.width] for y in range(picture.height)))


def from_art(text):
    rows = text.split()
    packed = bytearray()
    for row in rows:
        bits = row.replace(".", "0").replace("#", "1") + "0" * (-len(row) % 8)
        packed += int(bits, 2).to_bytes(len(bits) // 8)
    return Canvas(len(rows[0]), len(rows), packed)
