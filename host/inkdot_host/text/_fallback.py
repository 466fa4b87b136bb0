"""Choosing a font for each character that the main font lacks."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache, cached_property, partial

from icu4py.breakers import CharacterBreaker

from inkdot_host.errors import FontError
from inkdot_host.text import _installed
from inkdot_host.text._catalogue import Entry
from inkdot_host.text._characters import is_visible
from inkdot_host.text._typeface import Typeface, board_typeface, load, pillow_typeface

# Joined emoji, and those with a skin tone, a flag's letters or tags, or a keycap.
_EMOJI_SEQUENCE = re.compile(
    "\u200d[\u2190-\u2bff\U0001f000-\U0001faff]|.[\U0001f3fb-\U0001f3ff\U0001f1e6-\U0001f1ff\U000e007f\u20e3]"
)
_EMOJI = re.compile("[\U0001f000-\U0001faff\ufe0f]")
_AS_TEXT = "\ufe0e"
_NO_SCRIPT = "Zyyy"
_SAME_FONTS = {"Hira": "Hani", "Kana": "Hani", "Hang": "Hani", "Bopo": "Hani", "Zinh": _NO_SCRIPT}
# In any other script letters join or stack, so that a word must not change its font halfway.
_UNJOINED = (_NO_SCRIPT, "Zzzz", "Latn", "Grek", "Cyrl", "Hani")


@dataclass(frozen=True, eq=False)
class Fonts:
    """The fonts of one text."""

    main: Typeface
    others: dict[str, Typeface]  # by cluster
    lacking: list[str]  # the characters that no font has


@dataclass(frozen=True)
class _Candidate:
    has: Callable[[str], bool]
    load: Callable[[], Typeface | None]
    coloured: bool = False


def clusters(text: str) -> list[str]:
    """What a reader takes for single characters: a letter with its marks, or an emoji with its joiners."""
    return list(text if text.isascii() else CharacterBreaker(text, "root"))


def choose(text: str, main: Typeface, emoji: Typeface | None = None) -> Fonts:
    """`emoji` is a colour font that the user named, which then draws all the emoji that it has."""
    present = sorted({cluster for cluster in clusters(text) if any(map(is_visible, cluster))})
    in_main = cache(main.has)
    others = {c: emoji for c in present if emoji and not c.isascii() and _covers(emoji.has, c)}
    search = _Search(main)
    wanted = [
        c for c in present if c not in others and (_EMOJI_SEQUENCE.search(c) or not _covers(in_main, c))
    ]
    others |= search.cover([c for c in wanted if _is_emoji(c)], coloured=True)

    scripts = defaultdict(list)
    for cluster in wanted:
        if cluster not in others and not _covers(in_main, cluster):
            scripts[_script(cluster)].append(cluster)
    # Punctuation comes last, to be taken from the fonts of the words around it.
    for script in sorted(scripts, key=lambda script: script == _NO_SCRIPT):
        whole = [] if script in _UNJOINED else [c for c in present if _script(c) == script]
        others |= search.cover_with_one(whole) or search.cover(scripts[script])
    # A letter is worth showing even where no font has it together with its marks.
    bare = {c: c[0] for c in wanted if c not in others and not in_main(c[0])}
    found = search.cover(sorted(set(bare.values())))
    others |= {cluster: found[letter] for cluster, letter in bare.items() if letter in found}
    lacking = {c for cluster in wanted for c in others.get(cluster, main).lacking(cluster)}
    return Fonts(main, others, sorted(lacking))


class _Search:
    def __init__(self, main: Typeface) -> None:
        self._main = main
        self._used: list[_Candidate] = []

    @cached_property
    def _candidates(self) -> list[_Candidate]:
        installed = [
            _Candidate(partial(_lists, entry), cache(partial(_load, entry)), entry.coloured)
            for entry in _installed.others(self._main)
        ]
        return [*installed, _own(pillow_typeface()), _own(board_typeface())]

    def cover(self, wanted: list[str], *, coloured: bool = False) -> dict[str, Typeface]:
        """Fonts for as many of the clusters as possible, and few of them. Colour is first or last."""
        found: dict[str, Typeface] = {}
        for kind in (True,) if coloured else (False, True):
            while best := next(self._ranked([c for c in wanted if c not in found], kind), None):
                found |= self._take(*best)
        return found

    def cover_with_one(self, wanted: list[str]) -> dict[str, Typeface]:
        best = next(self._ranked(wanted, False), None)
        return self._take(*best) if best and best[2] == wanted else {}

    def _take(self, candidate: _Candidate, typeface: Typeface, covered: list[str]) -> dict[str, Typeface]:
        self._used.append(candidate)
        return dict.fromkeys(covered, typeface)

    def _ranked(self, wanted: list[str], coloured: bool) -> Iterator[tuple[_Candidate, Typeface, list[str]]]:
        """The fonts that have any of the clusters, and which: the fullest first, then by likeness."""
        needs = {cluster: list(filter(is_visible, cluster)) for cluster in wanted}
        candidates = [*self._used, *self._candidates] if wanted else []
        offers = [
            (candidate, [cluster for cluster in wanted if all(map(candidate.has, needs[cluster]))])
            for candidate in candidates
            if candidate.coloured == coloured
        ]
        for candidate, covered in sorted(offers, key=lambda offer: -len(offer[1])):
            if covered and (typeface := candidate.load()):
                yield candidate, typeface, covered


def _own(typeface: Typeface) -> _Candidate:
    return _Candidate(cache(typeface.has), lambda: typeface)


def _lists(entry: Entry, character: str) -> bool:
    return ord(character) in entry.codes


def _load(entry: Entry) -> Typeface | None:
    try:
        return replace(load(entry.path), codes=entry.codes)
    except FontError:  # a damaged font that the user did not ask for
        return None


def _covers(has: Callable[[str], bool], cluster: str) -> bool:
    return all(map(has, filter(is_visible, cluster)))


def _is_emoji(cluster: str) -> bool:
    """Unicode calls those symbols wide that are emoji unless a selector says otherwise."""
    wide = unicodedata.category(cluster[0]) == "So" and unicodedata.east_asian_width(cluster[0]) == "W"
    return _AS_TEXT not in cluster and bool(wide or _EMOJI.search(cluster) or _EMOJI_SEQUENCE.search(cluster))


def _script(cluster: str) -> str:
    from fontTools.unicodedata import script  # slow to import, and most texts never get here

    name: str = script(cluster[0])
    return _SAME_FONTS.get(name, name)
