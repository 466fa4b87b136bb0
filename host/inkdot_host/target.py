"""What a picture is prepared for: a panel, a roll of paper or a file."""

from dataclasses import dataclass, field


@dataclass(frozen=True, kw_only=True)
class Tone:
    """How a device renders grey. Board files and printer profiles hold these keys under `[tone]`."""

    gamma: float = 1
    curve: tuple[tuple[int, int], ...] = ()  # (wanted grey, grey to send), joined by straight lines
    dot_size: float = 0  # rho of the dot-overlap model, 1 to 1.41; 0 where dots do not spread


@dataclass(frozen=True, kw_only=True)
class Target:
    width: int | None = None  # None keeps the picture's own size
    height: int | None = None  # None with a width is paper: as long as the picture needs
    kind: str = "file"  # oled, epaper, lcd, printer or file
    levels: int = 2  # the most that it can show
    tone: Tone = field(default_factory=Tone)
