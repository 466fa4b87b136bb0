"""A picture file's rows to grey, grey rows to another size, and packed rows into place."""

from inkdot._port import micropython, ptr8, ptr32


@micropython.viper
def look_up(row: ptr8, table: ptr8, count: int) -> int:
    while count:
        count -= 1
        row[count] = table[row[count]]
    return 0


@micropython.viper
def from_indices(grey: ptr8, raw: ptr8, count: int, bits: int, palette: ptr8) -> int:
    """Samples of 1, 2, 4 or 8 bits, the left one in the high bits; `palette` has an entry for each value."""
    mask = (1 << bits) - 1
    position = 0
    x = 0
    while x < count:
        byte = raw[position]
        position += 1
        shift = 8
        while shift > 0 and x < count:
            shift -= bits
            grey[x] = palette[(byte >> shift) & mask]
            x += 1
    return 0


@micropython.viper
def from_colours(grey: ptr8, raw: ptr8, count: int, step: int) -> int:
    """Blue, green and red every `step` bytes, weighted as in ITU-R BT.601."""
    at = 0
    x = 0
    while x < count:
        grey[x] = (raw[at] * 7471 + raw[at + 1] * 38470 + raw[at + 2] * 19595 + 32768) >> 16
        at += step
        x += 1
    return 0


@micropython.viper
def from_words(grey: ptr8, raw: ptr8, count: int, white: int) -> int:
    """Big-endian 16-bit samples."""
    x = 0
    while x < count:
        sample = raw[2 * x] << 8 | raw[2 * x + 1]
        if sample > white:
            sample = white
        grey[x] = (sample * 255 + (white >> 1)) // white
        x += 1
    return 0


@micropython.viper
def from_digits(grey: ptr8, text: ptr8, state: ptr32, end: int, count: int, white: int) -> int:
    """Decimal samples, until `grey` holds `count` or `text` is used up. Returns 0 on a stray character.

    `state` holds the position in `text`, the position in `grey`, the unfinished number plus one, and
    whether a comment is open. A `white` of 0 stands for PBM, whose digits need no space between them.
    """
    at = state[0]
    x = state[1]
    number = state[2] - 1
    comment = state[3]
    while at < end and x < count:
        code = text[at]
        at += 1
        if comment:
            if code == 10 or code == 13:
                comment = 0
        elif white == 0 and (code == 48 or code == 49):
            grey[x] = (49 - code) * 255
            x += 1
        elif white != 0 and code >= 48 and code <= 57:
            if number < 0:
                number = 0
            number = number * 10 + code - 48
            if number > white:
                number = white
        elif code == 32 or code == 35 or (code >= 9 and code <= 13):
            if code == 35:
                comment = 1
            if number >= 0:
                grey[x] = (number * 255 + (white >> 1)) // white
                x += 1
                number = -1
        else:
            return 0
    state[0] = at
    state[1] = x
    state[2] = number + 1
    state[3] = comment
    return 1


@micropython.viper
def resize(source: ptr8, result: ptr8, old: int, new: int) -> int:
    """The mean over each new pixel's area. An old pixel is `new` units wide, and a new one `old` units."""
    at = 0
    left = new
    x = 0
    while x < new:
        if left == 0:
            at += 1
            left = new
        if left >= old:
            result[x] = source[at]
            left -= old
        else:
            total = source[at] * left + (old >> 1)
            needed = old - left
            at += 1
            while needed > new:
                total += source[at] * new
                needed -= new
                at += 1
            result[x] = (total + source[at] * needed) // old
            left = new - needed
        x += 1
    return 0


@micropython.viper
def accumulate(sums: ptr32, row: ptr8, count: int, weight: int) -> int:
    while count:
        count -= 1
        sums[count] += row[count] * weight
    return 0


@micropython.viper
def take_means(sums: ptr32, row: ptr8, count: int, weight: int) -> int:
    """Also clears `sums`."""
    while count:
        count -= 1
        row[count] = (sums[count] + (weight >> 1)) // weight
        sums[count] = 0
    return 0


@micropython.viper
def place(row: ptr8, packed: ptr8, count: int, offset: int) -> int:
    """Copy `count` bits, at least one, to `offset` bits into `row`, and keep the bits on either side."""
    shift = offset & 7
    at = offset >> 3
    last = (offset + count - 1) >> 3
    size = (count + 7) >> 3
    kept = 255 >> (((offset + count - 1) & 7) + 1)
    after = row[last] & kept
    window = row[at] >> (8 - shift)
    taken = 0
    while at <= last:
        window = (window & 255) << 8
        if taken < size:
            window |= packed[taken]
        taken += 1
        row[at] = (window >> shift) & 255
        at += 1
    row[last] = (row[last] & (255 - kept)) | after
    return 0
