"""The inner loops of QR codes. In a module, bit 0 is dark and bit 1 marks a function pattern."""

from inkdot._platform import micropython, ptr8


@micropython.viper
def add_multiple(target: ptr8, start: int, source: ptr8, count: int, factor: int) -> int:
    """Add `factor` times each byte of `source` to those from `start` on, in GF(256)."""
    at = 0
    while at < count:
        term = source[at]
        rest = factor
        total = target[start + at]
        while rest:
            if rest & 1:
                total ^= term
            term <<= 1
            if term > 255:
                term ^= 0x11D
            rest >>= 1
        target[start + at] = total
        at += 1
    return 0


@micropython.viper
def place(modules: ptr8, side: int, words: ptr8, count: int) -> int:
    """Place the codewords' bits, up and down pairs of columns from the bottom right."""
    bit = 0
    right = side - 1
    y = side - 1
    step = -1
    while right > 0:
        while y >= 0 and y < side:
            at = y * side + right
            end = at - 2
            while at > end:
                if modules[at] < 2 and bit >> 3 < count:
                    modules[at] = (words[bit >> 3] >> (7 - (bit & 7))) & 1
                    bit += 1
                at -= 1
            y += step
        step = 0 - step
        y += step
        right -= 3 if right == 8 else 2  # column 6 is a timing pattern
    return 0


@micropython.viper
def apply_mask(modules: ptr8, side: int, masks: ptr8, mask: int) -> int:
    """Apply a mask, or take it off again. `masks` is a tile of 6 by 12 bytes, with a bit for each."""
    at = 0
    tile_row = 0
    while at < side * side:
        end = at + side
        column = 0
        while at < end:
            module = modules[at]
            if module < 2:
                modules[at] = module ^ ((masks[tile_row + column] >> mask) & 1)
            column = column + 1 if column < 5 else 0
            at += 1
        tile_row = tile_row + 6 if tile_row < 66 else 0
    return 0


@micropython.viper
def line_penalty(modules: ptr8, side: int, along: int, between: int) -> int:
    """The mask penalty for long runs and for look-alikes of a finder, in all rows or in all columns."""
    points = 0
    line = 0
    while line < side:
        at = line * between
        recent = 0  # the last 15 modules, the newest in bit 0. The margin is light.
        run = 0
        count = 0
        while count < side + 4:
            dark = 0
            if count < side:
                dark = modules[at] & 1
                run = run + 1 if dark == recent & 1 else 1
                if run >= 5:
                    points += 3 if run == 5 else 1
            recent = (recent << 1 | dark) & 0x7FFF
            # Dark, light, three dark, light, dark; with four light ones before or after.
            if recent & 0x7F0 == 0x5D0 and (recent & 15 == 0 or recent >> 11 == 0):
                points += 40
            at += along
            count += 1
        line += 1
    return points


@micropython.viper
def count_blocks(modules: ptr8, side: int) -> int:
    """Count the 2x2 blocks of one colour."""
    count = 0
    at = side
    while at < side * side:
        end = at + side
        before = -1
        while at < end:
            pair = (modules[at] & 1) + (modules[at - side] & 1)
            if pair == before and pair != 1:
                count += 1
            before = pair
            at += 1
    return count


@micropython.viper
def count_dark(modules: ptr8, area: int) -> int:
    count = 0
    while area:
        area -= 1
        count += modules[area] & 1
    return count


@micropython.viper
def pack(modules: ptr8, side: int, rows: ptr8) -> int:
    stride = (side + 7) >> 3
    y = 0
    while y < side:
        x = 0
        while x < side:
            rows[y * stride + (x >> 3)] |= (modules[y * side + x] & 1) << (7 - (x & 7))
            x += 1
        y += 1
    return 0


@micropython.viper
def widen(x: int, module: int, line: ptr8, rows: ptr8, width: int, scale: int) -> int:
    """Set `scale` bits of a clear `line`, from `x` to `width`, for each dark module from bit `module` on."""
    while x < width:
        end = x + scale
        if rows[module >> 3] << (module & 7) & 128:
            while x < end:
                line[x >> 3] |= 128 >> (x & 7)
                x += 1
        x = end
        module += 1
    return 0
