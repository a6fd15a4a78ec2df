"""Pairing the numbers in a page's prose with the sources that its comments give them.

`adding_a_paper.md` has the rules for an author.
"""

import re

import numpy as np

from capelin_lib.book.staging import SOURCES
from tests.book.typed import typed

QUOTED = re.compile(r"(?P<text>.+?) quoted from (?P<key>\w+)(?:, .+)?")
REMEDY = (
    "Compute it with `glue`, or end the paragraph with <!-- numbers: SOURCE; SOURCE -->. A source "
    'is a variable of the page, code("sets=#"), stated("PAPER", "CLAIM"), or: {0} quoted from '
    "BIBTEX_KEY. See adding_a_paper.md"
)


def paragraphs(markdown):
    """Yield each paragraph with the number of its first line. A code block is kept whole."""
    for found in re.finditer(r"(?:^```.*?^```$|[^\n]|\n(?!\n))+", markdown, re.M | re.S):
        yield markdown.count("\n", 0, found.start()) + 1, found[0]


def markdown_of(path):
    """Return a page's prose on the lines where it stands in its file, with its code blanked."""
    lines = path.read_text("utf-8").splitlines()
    if path.suffix == ".md":
        return "\n".join(lines)
    prose, inside = [], False
    for line in lines:
        if line.startswith("# %%"):
            inside, line = "[markdown]" in line, ""
        prose.append(line[2:] if inside else "")
    return "\n".join(prose)


def _values(source, evaluate, references):
    if quoted := QUOTED.fullmatch(source):
        if quoted["key"] not in references:
            raise ValueError(f"references.bib has no {quoted['key']}")
        return [n.value / (100 if n.per_cent else 1) for n in typed(quoted["text"])]
    return np.ravel(np.asarray(evaluate(source), dtype=float)).tolist()


def _faults(numbers, sourced, last_line):
    """Pair the numbers with the sources' values in order, and yield what is left of either."""
    sourced = list(sourced)
    for place, number in enumerate(numbers):
        spare = len(sourced) - sum(not later.optional for later in numbers[place:])
        if sourced and number.equals(sourced[0][1]) and (spare > 0 or not number.optional):
            del sourced[0]
        elif not number.optional:
            if spare >= 0:
                source, value = sourced.pop(0)
                remedy = "Correct the text, or round and scale the source as the text does"
                yield (
                    number.line,
                    f"the text has {number.text}, but `{source}` is {value:g}. {remedy}",
                )
            else:
                yield number.line, f"{number.text} has no source. {REMEDY.format(number.text)}"
    for source, value in sourced:
        yield last_line, f"`{source}` is {value:g}, and the paragraph does not have that there"


def faults(markdown, evaluate, references):
    """Return the line and the fault of each number that is not what its source gives."""
    found = []
    for line, text in paragraphs(markdown):
        last_line, sourced = line + text.count("\n"), []
        listed = " ".join(";".join(SOURCES.findall(text)).split())
        try:
            for source in filter(None, map(str.strip, listed.split(";"))):
                sourced += [(source, value) for value in _values(source, evaluate, references)]
        except Exception as error:
            found.append((last_line, f"`{source}` gives no number: {error!r}"))
        else:
            found += _faults(typed(text, line), sourced, last_line)
    return found
