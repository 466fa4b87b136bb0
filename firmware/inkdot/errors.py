"""What the firmware raises besides ValueError, which stands for a wrong argument."""


class DeviceError(Exception):
    """A display or printer did not do as it was told. The message names the likely causes."""
