from ._live import LiveProgram as LiveProgram
from ._messages import Frame as Frame
from ._messages import Press as Press
from ._messages import SetVolts as SetVolts
from ._messages import Turn as Turn
from ._on_board import run_on_board as run_on_board
from ._timed import Run as Run
from ._timed import run_program as run_program
