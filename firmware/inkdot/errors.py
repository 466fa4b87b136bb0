"""What the firmware raises besides ValueError, which stands for a wrong argument."""

from inkdot._port import borrow


class DeviceError(Exception):
    """A display or printer did not do as it was told. The message names the likely causes."""


def _words(key: str, *values: object) -> str:
    """An error's message. Its text is in RAM only once something has gone wrong."""
    text: str = borrow("inkdot._wording").WORDS[key]
    return text.format(*values)
