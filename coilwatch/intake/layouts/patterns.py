"""Matches a table's headers with the headers and patterns of a saved layout."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import lru_cache

from coilwatch.intake.cells.text import key_of
from signatures.schema.layouts import IGNORE, PLACEHOLDER, ColumnRule, SavedLayout

_PIECE = re.compile(r"(\{\w+\}|\*|[ _]+)")
_LONGEST_HEADER = 160


class LayoutMatcher:
    """One layout, indexed. `is_shipped` is False for a site's own."""

    def __init__(self, name: str, layout: SavedLayout, *, is_shipped: bool = False) -> None:
        self.name, self.layout, self.is_shipped = name, layout, is_shipped
        self._values = {
            placeholder: {_plain(text).casefold(): meaning for text, meaning in texts.items()}
            for placeholder, texts in layout.values.items()
        }
        self._wanted = [list(map(self._compiled, choices)) for choices in layout.header_choices]
        written = layout.fallbacks | layout.columns | dict.fromkeys(layout.ignore, IGNORE)
        rules = {key: ColumnRule(exam=rule) if isinstance(rule, str) else rule for key, rule in written.items()}
        self.by_position = {key: rule for key, rule in rules.items() if re.fullmatch(r"#\d+", key)}
        self._by_header: dict[str, list[tuple[str, ColumnRule]]] = {}
        self._by_pattern = []
        for key, rule in rules.items():
            if "*" in key or "{" in key:
                self._by_pattern.append((key, self._compiled(key), rule))
            elif key not in self.by_position:
                self._by_header.setdefault(key_of(key) or key, []).append((key, rule))

    def _compiled(self, pattern: str) -> re.Pattern[str]:
        """Return a pattern as a regular expression, with a group for each placeholder."""
        pieces = []
        for piece in filter(None, _PIECE.split(_plain(pattern))):
            if placeholder := PLACEHOLDER.fullmatch(piece):
                texts = sorted(self._values.get(placeholder[1], ()), key=len, reverse=True)
                pieces.append(f"({'|'.join(map(re.escape, texts)) or '.+?'})")
            else:
                pieces.append(".*" if piece == "*" else re.escape(piece))
        return re.compile("".join(pieces), re.IGNORECASE)

    def fits(self, headers: Sequence[str]) -> bool:
        """Return True if a table with these headers is of this layout."""
        if self.layout.only_headers and _joined(headers) != _joined(self.layout.only_headers):
            return False
        return bool(self.layout.only_headers or self._wanted) and self.is_among(headers)

    def is_among(self, texts: Sequence[str]) -> bool:
        """Return True if the texts include all of `when_headers`."""
        plain = [_plain(text) for text in texts if len(text) <= _LONGEST_HEADER]
        return all(any(each.fullmatch(text) for each in choices for text in plain) for choices in self._wanted)

    def rules_for(self, header: str) -> Iterator[tuple[str, ColumnRule]]:
        """Yield each line of the layout that fits a header, with its placeholders filled in. Patterns come last."""
        if alike := self._by_header.get(key_of(header) or header):
            # Punctuation counts only where it tells two lines apart, as in "Tap +1" and "Tap -1".
            exact = [(line, rule) for line, rule in alike if _with_signs(line) == _with_signs(header)]
            yield (exact or alike)[-1]
        for key, pattern, rule in self._by_pattern if len(header) <= _LONGEST_HEADER else ():
            if found := pattern.fullmatch(_plain(header)):
                yield key, self._filled(rule, dict(zip(PLACEHOLDER.findall(key), found.groups(), strict=False)))

    def _filled(self, rule: ColumnRule, matched: dict[str, str]) -> ColumnRule:
        def meaning(placeholder: re.Match[str]) -> str:
            text = matched.get(placeholder[1], "").strip()
            return self._values.get(placeholder[1], {}).get(text.casefold(), text)

        texts = {name: getattr(rule, name) for name in ("exam", "field", "unit", "position", "tank")}
        return rule.model_copy(update={name: PLACEHOLDER.sub(meaning, text) for name, text in texts.items()})


@lru_cache(maxsize=8192)
def _plain(text: str) -> str:
    """Return a header with one form of each sign, and one space for each gap. Placeholders keep their names."""
    pieces = _PIECE.split(unicodedata.normalize("NFKC", text))
    return "".join(piece if piece.strip(" _") or not piece else " " for piece in pieces).strip()


def _with_signs(header: str) -> str:
    return _plain(header).casefold().replace(" ", "").replace("−", "-")


def _joined(headers: Sequence[str]) -> str:
    """Return the headers as one text. Case, spacing and empty columns at the end do not matter."""
    return "|".join(map(key_of, headers)).rstrip("|")
