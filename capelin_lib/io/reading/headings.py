"""What the text at the head of a row or column means: an age, a year, a name or a total."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

#: No fish is this old, so a label from here up is a year.
FIRST_YEAR = 1000

_AGE = "ages?|alder|aldur|alter|edad|idade|wr|(?:winter )?rings|возраст"
_YEAR = "years?|yrs?|ar|aar|annee|ano|jahr|год"
_NAMES = {
    "age": re.compile(rf"(?:fish )?(?:{_AGE})(?: ?(?:group|class))?(?:,? (?:in )?(?:{_YEAR}))?"),
    "year": re.compile(rf"(?:(?:fishing|calendar|catch|biological) )*(?:{_YEAR})"),
    "year class": re.compile(r"year ?class(?:es)?|cohorts?|yc|arsklasse"),
}
_LABEL = re.compile(
    rf"(?:(?P<prefix>{_AGE}|{_YEAR}|[axy])[ ._]?)?(?P<from>>=|≥|\+)? ?(?P<number>[0-9]{{1,9}})"
    r"(?:[.,]0{1,2})?(?: ?[-/] ?(?P<next>[0-9]{2}|[0-9]{4}))?"
    r"(?: ?(?:years?|yrs?|wr))?(?P<plus> ?(?:\+|plus|(?:and|or|&) (?:older|over)))?"
)
_SCIENTIFIC = re.compile(r"[0-9](?:[.,](?P<decimals>[0-9]+))?[eE]\+?(?P<power>0*[0-3])")
_SUMMARY = re.compile(r"\b(?:totals?|totalt|tot|sum|summe|all|mean|average|fbar|всего|итого)\b")
_LIKE_A_LABEL = re.compile(r"[0-9+>]|plus|older|\bover\b|\bgp\b")


class Label(NamedTuple):
    """An age or a year. `shown` is the number itself, or is like ``5+`` or ``1972-1973``."""

    number: int
    shown: int | str

    @property
    def is_year(self) -> bool:
        """Whether it is too large to be an age."""
        return self.number >= FIRST_YEAR


def simple(text: str) -> str:
    """Return a name without its case, accents, underscores or unit in brackets."""
    letters = unicodedata.normalize("NFD", text[:200].casefold())
    bare = "".join(c for c in letters if not unicodedata.combining(c))
    return " ".join(re.sub(r"\(.*?\)|\[.*?\]|[-_:.]", " ", bare).split())


@lru_cache(maxsize=4096)
def label(text: str) -> Label | None:
    """Return the age or year that a heading stands for, if any.

    >>> [label(text).shown for text in ("Age 3", "5 plus", "X1972", "1972/73")]
    [3, '5+', 1972, '1972-1973']
    >>> label("1.972000e+03").shown, label("1.97E+03"), label("2.5E+00")
    (1972, None, None)
    """
    if scientific := _SCIENTIFIC.fullmatch(text.strip()):
        # With too few decimals, as in 1.97E+03, the year has been rounded away.
        exact = len(scientific["decimals"] or "") >= int(scientific["power"])
        value = float(text.replace(",", "."))
        return Label(int(value), int(value)) if exact and value.is_integer() else None
    if not (found := _LABEL.fullmatch(text.strip().casefold())):
        return None
    number, plus = int(found["number"]), found["plus"] or found["from"]
    if found["next"]:
        split_year = number >= FIRST_YEAR and str(number + 1).endswith(found["next"])
        return Label(number, f"{number}-{number + 1}") if split_year and not plus else None
    if plus:
        return Label(number, f"{number}+") if number < FIRST_YEAR else None
    return Label(number, number)


@lru_cache(maxsize=4096)
def axis_named(text: str) -> str | None:
    """Return ``age``, ``year`` or ``year class`` if that is what a heading calls its line."""
    name = simple(text)
    return next((axis for axis, pattern in _NAMES.items() if pattern.fullmatch(name)), None)


def is_summary(text: str) -> bool:
    """Say whether a heading marks a total or a mean."""
    return bool(_SUMMARY.search(simple(text)))


def is_other_quantity(text: str) -> bool:
    """Say whether a heading is plainly words, and not a label that we failed to understand."""
    name = simple(text)
    return len(name) > 0 and not (_LIKE_A_LABEL.search(name) or axis_named(text))
