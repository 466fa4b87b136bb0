import os
from typing import Annotated

import typer

from inkdot_host.cli import _flags as flags
from inkdot_host.cli._arguments import Input, words
from inkdot_host.cli._files import read_words
from inkdot_host.errors import OptionError


def command(
    font: Annotated[
        str,
        typer.Argument(
            metavar="FONT", help="A TTF, OTF, BDF or PCF file, or an installed font's name.", parser=Input
        ),
    ],
    output: Annotated[
        str, flags.output("A .py module, an Adafruit GFX .h or a .bdf; or - for stdout.")
    ] = "-",
    height: Annotated[
        int | None, typer.Option(metavar="DOTS", help="The line's height: 16, or a bitmap font's own.")
    ] = None,
    size: Annotated[
        int | None, typer.Option(metavar="DOTS", help="The size of the em, whatever the characters.")
    ] = None,
    characters: Annotated[
        str | None,
        typer.Option(
            metavar="TEXT", help="Only these characters, or ranges such as U+F000-F0FF.", parser=words
        ),
    ] = None,
    characters_from: Annotated[
        str | None,
        typer.Option(metavar="FILE", help="The characters of a text file, or of - for stdin.", parser=Input),
    ] = None,
    names: Annotated[
        bool, typer.Option("--names", help="Add a constant for each glyph's name, as for icons.")
    ] = False,
    credit: Annotated[
        str | None,
        typer.Option(
            metavar="TEXT", help="The opening comment, instead of the font's copyright.", parser=words
        ),
    ] = None,
    list_characters: Annotated[
        bool, typer.Option("--list", help="Only list the characters that the font has.")
    ] = False,
) -> None:
    """Turn a font into a module for text on the board, or a font for other libraries."""
    from inkdot_host import convert_font, list_font
    from inkdot_host.files import check_writable, write_file
    from inkdot_host.text import FORMATS

    if list_characters:
        if output != "-":
            raise OptionError("--list prints the characters and writes no file; leave out -o")
        for character, name in list_font(font).items():
            shown = ["".join(filter(str.isprintable, text)) for text in (character, name)]
            print(f"U+{ord(character):04X}", *shown, sep="\t")
        return
    stem, suffix = os.path.splitext(os.path.basename(output))
    format = suffix[1:].lower() or "py"
    if output != "-":
        check_writable(output)
        if format not in FORMATS:
            raise OptionError(f"-o {output}: end the name in .py for a module, .h for Adafruit GFX, or .bdf")
    if characters_from is not None:
        characters = f"{characters or ''}\n{read_words(characters_from)}"
    source = convert_font(
        font, height, size=size, characters=characters, names=names, credit=credit, format=format, name=stem
    )
    if output == "-":
        print(source, end="")
    else:
        write_file(output, source.encode())
