"""The numbers that are typed in a page's prose, and the sources that its comments give them.

`adding_a_paper.md` has the rules for an author.
"""

import math
import re
from dataclasses import dataclass

import numpy as np

from capelin_lib.book.staging import SOURCES

SPELLED = (
    "two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen "
    "seventeen eighteen nineteen twenty thirty forty fifty sixty seventy eighty ninety"
)
WORDS = dict(zip(SPELLED.split(), [*range(2, 21), *range(30, 91, 10)], strict=True))
UNIT = r"(?:%|\s*per\s+cent|-?fold|[\s-]+(?:times|thousand|[mb]illion|tonnes|[kM]?t|[cm]m|k?g)\b)"
COUNTED = r"(?:\s+(?:fish|runs|replicates|series|days|hours|years|cells|surveys|points)\b)"
NUMBER = re.compile(
    rf"(?P<sign>(?<![\w%)}}$`-])[-−])?(?P<digits>(?:\d+(?:,\d{{3}})*(?:\.\d+)?|(?<!\w)\.\d+))"
    rf"(?P<unit>{UNIT})?|\b(?P<word>{'|'.join(WORDS)})(?P<its_unit>{UNIT})(?!\s+in\s+ten)",
    re.IGNORECASE,
)
WHOLE = rf"(?![\d]|[.,]\d|[A-Z]|{UNIT}|{COUNTED})"
MONTHS = "January|February|March|April|May|June|July|August|September|October|November|December"


def _listed(one):
    return rf"{one}(?:(?:-|(?:,\s+{one})*,?\s+(?:and|or|to)\s+){one})*"


NEEDS_NOTHING = re.compile(
    "|".join(
        [
            r"^```\w+\n.*?^```$|(?:\{[\w:]+\})?(?<!`)`[^`]+`",  # code, and roles such as glue
            r"<!--.*?-->|</?span[^>]*>|\]\([^)]*\)|^\([\w-]+\)=$|^:\w+: [^\n]*|\{glue:any\} \w+",
            r"\bdoi:\S+",
            rf"(?<![\d.,])(?:19\d\d|20[0-4]\d)(?:s|-\d\d)?{WHOLE}",
            rf"\b(?:[Aa]ge[sd]?|older\s+than)[\s-]+{_listed(rf'1?[0-9]{WHOLE}')}",
            r"^\| Age \|[^\n]*|\b\d\+|\b\d-(?:group|year-old)",
            r"\b(?:Table|Figure|Section|[Ee]quation|Hint|SCAM|[Gg]oal)s?\s+"
            + _listed(rf"\d\d?{WHOLE}[ab]?"),
            r"\b\d+[A-Z]{1,3}(?:\d[A-Z]+)?\b|\b[A-Za-z]+\d\w*",  # divisions, and other names
            rf"(?<![\d.,])\d\d?\s+(?:{MONTHS})",
            r"^ *(?:\*\*)?\d\. |(?<=</span>)\*\*\d\. ",  # a list's numbering
        ]
    ),
    re.MULTILINE | re.DOTALL,
)
MATHS = re.compile(r"\$\$.*?\$\$(?: \([\w-]+\))?|\$[^$]+\$", re.DOTALL)
#: A whole number in a formula belongs to the equation, unless it is all that a symbol equals.
VALUE_IN_MATHS = re.compile(
    r"(?<![\d{])-?\d*\.\d+|(?:(?<=[=<>] )|(?<=[=<>$])|(?<=approx )|(?<=\\[lg]e ))-?\d+(?=\$|\\%)"
    r"|(?<=[{^])(?<!_\{)\d*\.\d+"
)
QUOTED = re.compile(r"(?P<text>.+?) quoted from (?P<key>\w+)(?:, .+)?")
REMEDY = (
    "Compute it with `glue`, or end the paragraph with <!-- numbers: SOURCE; SOURCE -->. A source "
    'is a variable of the page, code("sets=#"), stated("PAPER", "CLAIM"), or: {0} quoted from '
    "BIBTEX_KEY. See adding_a_paper.md"
)


@dataclass(frozen=True)
class Typed:
    text: str
    value: float
    line: int
    per_cent: bool
    #: A bare 0 or 1 is mostly a bound or a unit, so it may go without a source.
    optional: bool

    def equals(self, value):
        scales = (1, 100) if self.per_cent else (1,)
        return any(math.isclose(self.value, scale * value, rel_tol=1e-9) for scale in scales)


def _blank(text):
    return re.sub(r"[^\n]", "\0", text)


def _values_only(maths):
    kept = list(_blank(maths[0]))
    for value in VALUE_IN_MATHS.finditer(maths[0]):
        kept[value.start() : value.end()] = value[0]
    return "".join(kept)


def typed(text, first_line=1):
    """Return the numbers in some Markdown that need a source."""
    text = NEEDS_NOTHING.sub(lambda found: _blank(found[0]), MATHS.sub(_values_only, text))
    numbers = []
    for found in NUMBER.finditer(text):
        if found["word"]:
            value, unit = WORDS[found["word"].lower()], found["its_unit"]
        else:
            value, unit = float(found["digits"].replace(",", "")), found["unit"] or ""
        numbers.append(
            Typed(
                " ".join(found[0].split()),
                -value if found["sign"] else value,
                first_line + text.count("\n", 0, found.start()),
                per_cent=unit.endswith(("%", "cent")),
                optional=found[0] in ("0", "1"),
            )
        )
    return numbers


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
        return [number.value for number in typed(quoted["text"])]
    return np.ravel(np.asarray(evaluate(source), dtype=float)).tolist()


def _faults(numbers, sourced, last_line):
    """Pair the numbers with the sources' values in order, and yield what is left of either."""
    sourced = list(sourced)
    for place, number in enumerate(numbers):
        if sourced and number.equals(sourced[0][1]):
            del sourced[0]
        elif not number.optional:
            if len(sourced) >= sum(not later.optional for later in numbers[place:]):
                source, value = sourced.pop(0)
                remedy = "Correct the text, or round the source as the text does"
                yield (
                    number.line,
                    f"the text has {number.text}, but `{source}` is {value:g}. {remedy}",
                )
            else:
                yield number.line, f"{number.text} has no source. {REMEDY.format(number.text)}"
    for source, value in sourced:
        yield last_line, f"`{source}` is {value:g}, which the paragraph does not have in that place"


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
