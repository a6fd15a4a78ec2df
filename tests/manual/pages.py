"""The manual's text, and the tables, code and numbers in it."""

import re

from capelin_lib.papers.paths import CHAPTERS, ROOT

FENCE = re.compile(r"^```(\S*)\n(.*?)^```", re.MULTILINE | re.DOTALL)
WORDS = "zero one two three four five six seven eight nine ten".split()  # noqa: SIM905
UNITS = {"MB": 1e6, "million": 1e6, "%": 0.01}
NUMBER = rf"(?:-?\d+(?:,\d\d\d)*(?:\.\d+)?(?:e-?\d+)?(?: MB| million|%)?|(?i:{'|'.join(WORDS)})\b)"

MANUAL = {
    path.name: path.read_text("utf-8")
    for path in [ROOT / "README.md", *sorted(CHAPTERS.glob("reference/*.md"))]
}
PROSE = {"index.md": (CHAPTERS / "index.md").read_text("utf-8")} | {
    path.relative_to(CHAPTERS).as_posix(): "\n".join(
        re.findall(r"^#(?: |$)(.*)", path.read_text("utf-8"), re.MULTILINE)
    )
    for path in sorted(CHAPTERS.glob("*/*.py"))
}


def blocks(text, *languages):
    return [code for language, code in FENCE.findall(text) if language in languages]


def spans(text):
    """Return the inline code of a text."""
    return [" ".join(span.split()) for span in re.findall(r"`([^`]+)`", FENCE.sub("", text))]


def cells(line):
    return [cell.strip() for cell in re.split(r"(?<!\\)\|", line)[1:-1]]


def tables(text):
    """Return each table as a list of rows, and each row as a dict by heading."""
    found = re.findall(r"^(\|.*)\n\|[-:| ]+\n((?:\|.*\n)+)", text, re.MULTILINE)
    return [
        [dict(zip(cells(head), cells(line), strict=True)) for line in body.splitlines()]
        for head, body in found
    ]


def rows(text, *headings):
    """Return the rows of the tables that start with these headings."""
    found = [row for table in tables(text) for row in table]
    found = [row for row in found if tuple(row)[: len(headings)] == headings]
    assert found, f"no table starts with {headings}"
    return found


def names(text, *headings):
    """Return the inline code in the first column of those tables."""
    return [name for row in rows(text, *headings) for name in spans(row[headings[0]])]


def number(text):
    if text.lower() in WORDS:
        return WORDS.index(text.lower())
    digits, unit = re.fullmatch(rf"(.*?) ?({'|'.join(UNITS)})?", text).groups()
    return float(digits.replace(",", "")) * UNITS.get(unit, 1)


def quoted(text, words):
    """Return the numbers that stand for `{}`, each time that a text has these words."""
    pattern = f"({NUMBER})".join(map(re.escape, words.split("{}")))
    found = list(re.finditer(pattern, " ".join(text.split())))
    assert found, f"the manual no longer says {words!r}"
    return [number(each) for match in found for each in match.groups()]
