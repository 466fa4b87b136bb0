"""The command line: a thin layer over the library, one module a command.

Each module has a function `command`, and imports the library inside it so that `--help` stays quick.
"""

import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Annotated, Any, NoReturn

import typer
from typer.core import TyperCommand

from inkdot_host import __version__
from inkdot_host.cli._arguments import checked
from inkdot_host.cli._streams import Closed, prepare_streams
from inkdot_host.cli._terminal import printing_warnings, say
from inkdot_host.errors import InkdotError, OptionError
from inkdot_host.libraries import load_failure

# In the order of `--help`.
COMMANDS = (
    "send",
    "flash",
    "check",
    "preview",
    "run",
    "convert",
    "print",
    "play",
    "serve",
    "text",
    "code",
    "font",
    "clear",
    "info",
    "ports",
    "boards",
    "sim",
    "compare",
    "calibrate",
)
# Typer does not export the base of its usage errors, whose home varies with its version.
_UsageError: Any = typer.BadParameter.__base__


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"inkdot {__version__}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """1-bit pictures on OLEDs, e-paper and thermal printers."""


class _Command(TyperCommand):
    def format_epilog(self, ctx: Any, formatter: Any) -> None:
        """List the printers. Only help waits for their modules to load."""
        if any(parameter.name == "printer" for parameter in self.params):
            from inkdot_host.printing import PROFILES

            with formatter.section("Printers"):
                formatter.write_text(" ".join(PROFILES))


def _build(names: Sequence[str]) -> typer.Typer:
    app = typer.Typer(
        callback=_root,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
    )
    for name in names:
        app.command(name, cls=_Command)(checked(import_module(f"{__name__}._{name}").command))
    return app


def main(arguments: Sequence[str] | None = None) -> None:
    """Run one command, and exit with 0, 1 after an error, 2 after wrong usage or 130 after Ctrl-C."""
    words = sys.argv[1:] if arguments is None else arguments
    prepare_streams()
    try:
        app = _build(words[:1] if words and words[0] in COMMANDS else COMMANDS)
        # Left to read `sys.argv` itself, Typer expands wildcards on Windows.
        with printing_warnings():
            status = app(arguments if words else ["--help"], standalone_mode=False)
        sys.stdout.flush()
    except _UsageError as error:
        cause = error.format_message().rstrip(".")
        command = f"{error.ctx.command_path} " if error.ctx else ""
        _fail(f"{cause[:1].lower()}{cause[1:]}{' See' if cause[-1] == '?' else '; see'} `{command}--help`", 2)
    except InkdotError as error:
        _fail(error, 2 if isinstance(error, OptionError) else 1)
    except MemoryError:
        _fail("out of memory; make the picture smaller, or close other programs", 1)
    except KeyboardInterrupt:
        sys.exit(130)
    except Exception as error:
        if failure := load_failure(error):
            _fail(failure, 1)
        if not isinstance(error, OSError):
            raise
        # The library words its own faults, which leaves stdin and stdout.
        sys.stdout = Closed()  # or Python would try again, and complain, as it exits
        if isinstance(error, BrokenPipeError):
            sys.exit(1)
        _fail(f"{error.filename or 'input or output'} failed: {error.strerror}; check where it leads", 1)
    sys.exit(status or 0)


def _fail(message: object, status: int) -> NoReturn:
    say(f"error: {message}")
    sys.exit(status)
