"""CSS variables in an SVG, which resvg does not know."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any
from xml.etree.ElementTree import Element

import cssselect2
import tinycss2

_Variables = dict[str, str]
_SHOWN_MEDIA = ("all", "screen", "(prefers-color-scheme:light)")
# Variables that name one another, and `use` within `use`, can each grow without bound.
_LONGEST_VALUE, _MOST_COPIES = 100_000, 2000


def resolve_variables(root: Element) -> tuple[Element, list[str]]:
    """A copy with all style written on its elements and no `var()`, and the variables that are never set."""
    resolver = _Resolver(root)
    resolved = resolver.copy(resolver.tree, {})
    definitions = Element(root.tag.removesuffix("svg") + "defs")
    definitions.extend(resolver.copies)
    resolved.append(definitions)
    return resolved, sorted(resolver.unset - resolver.declared)


class _Resolver:
    def __init__(self, root: Element) -> None:
        self.tree = cssselect2.ElementWrapper.from_xml_root(root)
        self.unset: set[str] = set()
        self.declared: set[str] = set()
        self.copies: list[Element] = []
        self._copy_names: dict[object, str] = {}
        self._by_link = {f"#{node.id}": node for node in self.tree.iter_subtree() if node.id}
        self._matcher = cssselect2.Matcher()
        for sheet in root.iterfind(".//{*}style"):
            for rule in _rules(sheet.text or ""):
                with suppress(cssselect2.SelectorError):  # A browser passes over such a rule too.
                    for selector in cssselect2.compile_selector_list(rule.prelude):
                        self._matcher.add_selector(selector, _declarations(rule.content))

    def copy(self, node: Any, inherited: _Variables) -> Element:
        source = node.etree_element
        declared = self._cascade(node)
        self.declared.update(declared)
        variables = self._variables({k: v for k, v in declared.items() if k.startswith("--")}, inherited)
        element = Element(source.tag)
        element.text, element.tail = source.text, source.tail
        for key, text in source.attrib.items():
            if key.rpartition("}")[2] == "href" and node.local_name == "use":
                element.set(key, self._instance(text.strip(), variables))
            elif "var(" not in text:
                element.set(key, text)
            elif key != "style" and (value := self._value(text, variables)) is not None:
                element.set(key, value)
        style = {k: self._value(v, variables) for k, v in declared.items() if not k.startswith("--")}
        element.set("style", ";".join(f"{key}:{value or 'inherit'}" for key, value in style.items()))
        children = (child for child in node.iter_children() if child.local_name != "style")
        element.extend([self.copy(child, variables) for child in children])
        return element

    def _cascade(self, node: Any) -> dict[str, str]:
        found = [each for *_, pseudo, rule in self._matcher.match(node) if not pseudo for each in rule]
        found += _declarations(node.etree_element.get("style", ""))
        found.sort(key=lambda declaration: declaration.important)
        return {declaration.name: tinycss2.serialize(declaration.value).strip() for declaration in found}

    def _variables(self, own: _Variables, inherited: _Variables) -> _Variables:
        """Each is resolved once those that it names are. Any that name one another in a ring stay unset."""
        known = {name: value for name, value in inherited.items() if name not in own} if own else inherited
        while ready := [name for name, text in own.items() if own.keys().isdisjoint(_names(text))]:
            for name in ready:
                if (value := _substitute(own.pop(name), known)) is not None:
                    known[name] = value
        return known

    def _value(self, text: str, variables: _Variables) -> str | None:
        value = _substitute(text, variables)
        if value is None:
            self.unset.update(name for name in _names(text) if name not in variables)
        return value

    def _instance(self, link: str, variables: _Variables) -> str:
        """What a `use` shows inherits from the `use`, so each set of values needs a copy of its own."""
        key = link, frozenset(variables.items())
        if link in self._by_link and key not in self._copy_names and len(self._copy_names) < _MOST_COPIES:
            name = self._copy_names[key] = f"#inkdot-copy-{len(self._copy_names)}"
            copy = self.copy(self._by_link[link], variables)
            copy.set("id", name[1:])
            self.copies.append(copy)
        return self._copy_names.get(key, link)


def _rules(sheet: Any) -> Iterator[Any]:
    for rule in tinycss2.parse_stylesheet(sheet, skip_comments=True, skip_whitespace=True):
        if rule.type == "qualified-rule":
            yield rule
        elif rule.type == "at-rule" and rule.lower_at_keyword == "media" and rule.content:
            media = tinycss2.serialize(rule.prelude).replace(" ", "").lower()
            if media in _SHOWN_MEDIA:
                yield from _rules(rule.content)


def _declarations(block: Any) -> list[Any]:
    return [each for each in tinycss2.parse_blocks_contents(block) if each.type == "declaration"]


def _names(text: str) -> list[str]:
    return re.findall(r"var\(\s*(--[^\s,)]+)", text)


def _substitute(text: str, variables: _Variables) -> str | None:
    """None if a variable has neither a value nor a fallback."""
    if "var(" not in text:
        return text
    result = ""
    for token in tinycss2.parse_component_value_list(text, skip_comments=True):
        piece: str | None = token.serialize()
        if token.type == "function":
            inside = tinycss2.serialize(token.arguments)
            name, comma, fallback = inside.partition(",")
            if token.lower_name != "var":
                piece = (piece := _substitute(inside, variables)) and f"{token.name}({piece})"
            elif (piece := variables.get(name.strip())) is None and comma:
                piece = _substitute(fallback.strip(), variables)
        if piece is None or len(result) > _LONGEST_VALUE:
            return None
        result += piece
    return result
