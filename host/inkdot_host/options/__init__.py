"""Each option, declared once. The library's keywords, the commands' flags and their checks follow."""

from inkdot_host.options._option import Inline as Inline
from inkdot_host.options._option import Option as Option
from inkdot_host.options._option import check_switch as check_switch
from inkdot_host.options._option import check_text as check_text
from inkdot_host.options._option import flag_of as flag_of
from inkdot_host.options._pages import OPEN_END as OPEN_END
from inkdot_host.options._pages import Pages as Pages
from inkdot_host.options._pages import format_pages as format_pages
from inkdot_host.options._parsers import parse_duration as parse_duration
from inkdot_host.options._parsers import parse_listen as parse_listen
from inkdot_host.options._picture import PICTURE_OPTIONS as PICTURE_OPTIONS
from inkdot_host.options._picture import Options as Options
from inkdot_host.options._picture import make_options as make_options
from inkdot_host.options._printer import PRINTER_OPTIONS as PRINTER_OPTIONS
