from typing import Annotated

import typer

from inkdot_host.cli._text import protect, read_words, warnings_said


def command(
    font: Annotated[
        str, typer.Argument(metavar="FONT", help="A TTF, OTF, BDF or PCF file, or an installed font's name.")
    ],
    output: Annotated[
        str | None,
        typer.Option("--output", "-o", metavar="FILE", help="The module to write, if not to stdout."),
    ] = None,
    height: Annotated[
        int | None, typer.Option(metavar="DOTS", help="The line's height: 16, or a bitmap font's own.")
    ] = None,
    characters: Annotated[
        str | None, typer.Option(metavar="TEXT", help="Only these characters, instead of Latin-1.")
    ] = None,
    characters_from: Annotated[
        str | None, typer.Option(metavar="FILE", help="The characters of a text file, or of - for stdin.")
    ] = None,
) -> None:
    """Turn a font into a module for text on the board."""
    from inkdot_host import convert_font
    from inkdot_host._files import write_file

    protect(output, font, characters_from)
    if characters_from is not None:
        characters = (characters or "") + read_words(characters_from)
    with warnings_said():
        source = convert_font(font, height, characters=characters)
    if output is None or output == "-":
        print(source, end="")
    else:
        write_file(output, source.encode())
