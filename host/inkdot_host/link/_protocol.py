"""The link's numbers and frames, which are the firmware's own. docs/protocol.md is the specification."""

from inkdot.receiver.baud import MAX_BAUD as MAX_BAUD
from inkdot.receiver.baud import RETURN_MS as RETURN_MS
from inkdot.receiver.baud import USUAL_BAUD as USUAL_BAUD
from inkdot.receiver.frames import body_length as body_length
from inkdot.receiver.frames import decode as decode
from inkdot.receiver.frames import encode as encode
from inkdot.receiver.protocol import *  # noqa: F403
