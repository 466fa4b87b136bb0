"""A printer on one of this computer's ports, as the library's users see it."""

import os
from collections.abc import Sequence
from typing import Any

from PIL import Image

from inkdot_host import picture
from inkdot_host.batch import as_list
from inkdot_host.destination import Destination, Glass, Progress
from inkdot_host.errors import PortError
from inkdot_host.files import protect_inputs
from inkdot_host.inks import Inks
from inkdot_host.printing._profile import Profile
from inkdot_host.printing._transports import Transport
from inkdot_host.target import Target

_SECOND = 1_000_000


class Printer(Destination):
    """An open printer. Get one from `open_printer`. Its `progress(done, total)` counts rows."""

    def __init__(self, transport: Transport, profile: Profile, glass: Glass | None = None) -> None:
        super().__init__(glass)
        self._transport, self._profile = transport, profile
        self._sender = profile.sender(transport)
        self._closed = False
        self._in_doubt = False  # the last job was sent, but not confirmed
        self._patience = profile.settings["timeout"] * _SECOND + transport.queue_us

    def __exit__(self, *error: object) -> None:
        if error[0]:
            self._in_doubt = False  # a second error would hide the first
            self._closed |= self._transport.is_file  # so that no partial file is left
        self.close()

    @property
    def target(self) -> Target:
        return self._profile.target

    def close(self) -> None:
        """Release the port. If the last job was not confirmed, a fault that shows only now is raised."""
        if self._closed:
            return
        self._closed = True
        try:
            if self._in_doubt:
                self._transport.linger(self._sender.check, self._patience)
        finally:
            self._transport.close()

    def send(self, source: picture.Source | Sequence[picture.Source], **options: Any) -> None:
        given = *as_list(source), options.get("matrix")
        inputs = [path for path in given if isinstance(path, str | os.PathLike)]
        with protect_inputs(inputs, [self._transport.name] if self._transport.is_file else []):
            super().send(source, **options)

    @property
    def _is_file(self) -> bool:
        return self._transport.is_file

    @property
    def _holds_broken_job(self) -> bool:
        return self._sender.holds_job

    def _send_dots(self, dots: Image.Image, inks: Inks, refresh: str, progress: Progress | None) -> list[str]:
        if self._closed:
            raise PortError(f"{self._transport.name} has been closed; open the printer again")
        sender = self._sender
        if self._in_doubt:
            self._in_doubt = False
            sender.check()
        warnings = sender.print(dots, progress)
        if sender.doubt and not self._transport.is_file:
            self._transport.drain(sender.check, self._patience)
            self._in_doubt = True
            unconfirmed = self._warn_unconfirmed(sender.doubt)
            if self._profile.settings.get("status", True):  # who turns that off knows it already
                warnings += unconfirmed
        return warnings
