"""The `{{column}}` placeholders in an SVG's text. A value is put in as text, and is never read as markup."""

import re
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple
from xml.etree.ElementTree import Element

from inkdot_host.errors import PictureError
from inkdot_host.picture._load._svg import SVG, bare
from inkdot_host.picture._load._template._rows import Columns, Row, column_key

_PLACEHOLDER = re.compile(r"\{\{([^{}]*[^{}\s][^{}]*)\}\}")
_BREAK = re.compile(r"[\t-\r\x85\u2028\u2029]")
_UNPRINTABLE = re.compile(r"[\0-\x08\x0e-\x1f\x7f\ud800-\udfff\ufffe\uffff]")
# These may have a number for each letter, which suit the placeholder's letters and not a value's.
_POSITIONS = ("x", "y", "dx", "dy", "rotate")


class Field(NamedTuple):
    """A run of text in the tree."""

    element: Element
    part: str  # "text" or "tail"
    pattern: str

    def fill(self, row: Row) -> None:
        setattr(self.element, self.part, _BREAK.sub(" ", filled(self.pattern, row)))


def columns_in(*patterns: str) -> dict[str, str]:
    return {column_key(name): name.strip() for each in patterns for name in _PLACEHOLDER.findall(each)}


def filled(pattern: str, row: Row) -> str:
    return _PLACEHOLDER.sub(lambda match: row.values[column_key(match[1])], pattern)


def text_fields(root: Element) -> list[Field]:
    """The runs that hold placeholders. One that an editor has split moves to the run where it starts."""
    fields = []
    for text in root.iter(SVG + "text"):
        runs = list(_runs(text))
        letters = "".join(run.pattern for run in runs)
        owners = [index for index, run in enumerate(runs) for _ in run.pattern]
        if not (matches := list(_PLACEHOLDER.finditer(letters))):
            continue
        for match in matches:
            owners[match.start() : match.end()] = [owners[match.start()]] * len(match[0])
        own = groupby(zip(owners, letters, strict=True), key=lambda pair: pair[0])
        patterns = {index: "".join(letter for _, letter in pairs) for index, pairs in own}
        fields += [run._replace(pattern=patterns.get(index, "")) for index, run in enumerate(runs)]
        for element in text.iter():
            for key in _POSITIONS:
                if numbers := element.get(key, "").replace(",", " ").split():
                    element.set(key, numbers[0])
    return fields


def _runs(element: Element) -> Iterator[Field]:
    yield Field(element, "text", element.text or "")
    for child in element:
        if bare(child.tag) not in ("title", "desc"):
            yield from _runs(child)
        yield Field(child, "tail", child.tail or "")


def left_empty(root: Element) -> list[str]:
    """The parts of a template that only a row can fill, in words."""
    names = columns_in(*("".join(text.itertext()) for text in root.iter(SVG + "text"))).values()
    parts = [f"the value of {{{{{name}}}}}" for name in list(names)[:1]]
    if root.find(".//*[@data-code]") is not None:
        parts.append("the code in each rect with data-code")
    return parts


def check_attributes(root: Element, name: str) -> None:
    """Refuse a placeholder that would not be filled. An editor's own attributes draw nothing."""
    for element in root.iter():
        if bare(element.tag) == "flowRoot" and (match := _PLACEHOLDER.search("".join(element.itertext()))):
            raise PictureError(f"{name} has {match[0]:.40} in flowed text, which is not drawn; unflow it")
        for key, value in element.attrib.items():
            if not key.startswith(("{", "data-", "id")) and (match := _PLACEHOLDER.search(value)):
                if key == "aria-label" and bare(element.tag) == "text":
                    continue
                raise PictureError(
                    f"{name} has {match[0]:.40} in the {key} of a {bare(element.tag)}, which is not "
                    "filled; put it in text that is not made into paths, or in the data-value of a code"
                )


def check_printable(row: Row, columns: Columns) -> None:
    for key, column in columns.items():
        if found := _UNPRINTABLE.search(row.values[key]):
            raise PictureError(
                f"{row.place({key: column})}: U+{ord(found[0]):04X} is no printable character; remove it"
            )
