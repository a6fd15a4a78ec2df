"""Finding the numbers in some Markdown, less the years, ages, labels, code and formulas."""

import math
import re
from dataclasses import dataclass

SPELLED = (
    "one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen "
    "sixteen seventeen eighteen nineteen twenty thirty forty fifty sixty seventy eighty ninety"
)
WORDS = dict(zip(SPELLED.split(), [*range(1, 21), *range(30, 91, 10)], strict=True))
FRACTIONS = {"third": 1 / 3, "quarter": 1 / 4, "fifth": 1 / 5, "tenth": 1 / 10}
MONTH = "January|February|March|April|May|June|July|August|September|October|November|December"

PER_CENT = r"\s?%|\s*per\s?cent\b"
UNIT = (
    rf"(?:{PER_CENT}|-?fold"
    r"|[\s-]+(?:times|hundred|thousand|[mb]illion|tonnes|tons|[kM]?t|[cm]m|k?g)\b)"
)
COUNTED = (
    r"(?:\s+(?:bootstrap|cells|days|draws|fish|hours|iterations|points|replicates|runs|samples"
    r"|series|sets|simulations|surveys|winters|years)\b)"
)
DIGITS = r"(?:\d+(?:,\d{3})*(?:\.\d+)?|(?<!\w)\.\d+)"
WORD = "|".join(WORDS)
NUMBER = re.compile(
    rf"(?P<minus>(?<![\w%)}}$`\0-])[-−–])?(?P<digits>{DIGITS})(?P<unit>{UNIT})?"
    rf"|\b(?P<words>(?:{WORD})(?:-(?:{WORD}))?)(?:(?P<its_unit>{UNIT})(?!\s+in\s+ten)|\b)"
    rf"|\ba\s+(?P<fraction>{'|'.join(FRACTIONS)})\b",
    re.IGNORECASE,
)
#: What follows the 30 in "30-60%".
TO_A_PERCENTAGE = re.compile(rf"(?:[-–]|\s+to\s+){DIGITS}(?:{PER_CENT})")
ENDS = rf"(?!\d|[.,]\d|[A-Z]|{UNIT}|{COUNTED})"
AGE, LABEL = rf"1?\d{ENDS}", rf"\d\d?{ENDS}[ab]?"


def _listed(one):
    return rf"{one}(?:(?:[-–]|(?:,\s+{one})*,?\s+(?:and|or|to)\s+){one})*"


NEEDS_NOTHING = re.compile(
    "|".join(
        [
            # Code, and roles such as glue. A number alone in backticks is not code.
            r"^```\w+\n.*?^```$|\{[\w:]+\}`[^`]+`|(?:[Cc]hange|to)\s+`[^`]+`",
            r"(?<![`\d])`(?![\d.,%-]+`)[^`]+`",
            # Markup and addresses.
            r"<!--.*?-->|</?span[^>]*>|\]\([^)]*\)|\[\^\w+\]|^\([\w-]+\)=$|\b(?:doi|https?):\S+",
            r"^:(?:class|doc|name|width|gutter): [^\n]*|\{(?:glue:any|grid)\} [\w ]+",
            r"^ *(?:\*\*)?\d\. |(?<=</span>)\*\*\d\. ",
            # Our guess at how long a page takes.
            r"\*\*Time:\*\*[\s>]+about[\s>]+\d+",
            # Years and dates.
            rf"(?<![\d.,])(?:1[89]|20)\d\d(?:s|(?:[-–/]\d\d){{1,2}})?{ENDS}",
            rf"(?<![\d.,])\d\d?\s+(?:{MONTH})|\b(?:{MONTH})\s+\d\d?{ENDS}",
            # Ages.
            rf"\b(?:[Aa]ge[sd]?|older\s+than)[\s-]+{_listed(AGE)}",
            r"^\| Age \|[^\n]*|\b\d\+|\b\d-(?:group|year-old)",
            # Labels, and names such as 2J3K.
            r"\b(?i:table|figure|fig\.|section|equation|hint|step|page|subarea|scam|goal)s?\s+"
            + _listed(LABEL),
            r"\b\d+[A-Z]{1,3}(?:\d[A-Z]+)?\b|\b[A-Za-z]+\d\w*",
        ]
    ),
    re.MULTILINE | re.DOTALL,
)
MATHS = re.compile(r"\$\$.*?\$\$(?: \([\w-]+\))?|\$[^$]+\$|\{math\}`[^`]+`", re.DOTALL)
#: A decimal, or a whole number that is all that a symbol equals. Others belong to the formula.
VALUE_IN_MATHS = re.compile(
    r"(?<!_\{)(?<![\d.])(-?\d*\.\d+)(?:(?:\\,)?\\(%))?"
    r"|(?:[=<>$`]|\\(?:approx|sim|[lg]eq?))\s*(-?\d+(?:\{,\}\d+|/\d+)*)"
    r"(?:(?:\\,)?\\(%)|(?=\s*(?:[$`]|(?:\\[, ])?\s*\\text)))"
)


@dataclass(frozen=True)
class Typed:
    text: str
    value: float
    line: int
    per_cent: bool
    #: A bare 0 or 1, or a word with no unit, is mostly no result. It may have a source or not.
    optional: bool

    def equals(self, value):
        return math.isclose(self.value, value * (100 if self.per_cent else 1), rel_tol=1e-9)


def _blank(found):
    return "\0" + "\n\0" * found[0].count("\n")


def _values_only(maths):
    values = ("".join(parts).replace("{,}", ",") for parts in VALUE_IN_MATHS.findall(maths[0]))
    return "".join(f"\0 {value}\0" for value in values) + _blank(maths)


def typed(text, first_line=1):
    """Return the numbers that a reader sees, and that can have a source."""
    text, numbers = NEEDS_NOTHING.sub(_blank, MATHS.sub(_values_only, text)), []
    for found in NUMBER.finditer(text):
        unit = found["unit"] or found["its_unit"] or ""
        if found["digits"]:
            value = float(found["digits"].replace(",", "")) * (-1 if found["minus"] else 1)
        elif found["words"]:
            value = sum(WORDS[word] for word in found["words"].lower().split("-"))
        else:
            value = FRACTIONS[found["fraction"].lower()]
        numbers.append(
            Typed(
                " ".join(found[0].split()),
                value,
                first_line + text.count("\n", 0, found.start()),
                per_cent=bool(re.match(PER_CENT, unit) or TO_A_PERCENTAGE.match(text, found.end())),
                optional=found[0] in ("0", "1") or not (found["digits"] or unit),
            )
        )
    return numbers
