"""Ledger records as HTML. A verdict is always marked by a sign or a word as well as a colour."""

import csv
import math
import re
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import replace
from html import escape

from capelin_lib.papers.transcription import Difference, Transcription, cell_label, number
from capelin_lib.report import edited
from capelin_lib.report.ledger import TRIALS, VERDICTS, Record
from capelin_lib.report.markup import (
    anchor,
    csv_link,
    fold,
    frame_header,
    grid_table,
    html_table,
    row_header,
    table_caption,
)

SIGNS = {"match": "✓", "erratum": "✗", "explained": "≈", "open": "?", "unavailable": "∅"}
#: What each of the `TRIALS` is called.
TRIAL_NAMES = dict(zip(TRIALS, ("From the inputs alone", "One step at a time"), strict=True))


def item_name(item: str) -> str:
    """Return an item as the paper names it.

    >>> item_name("table_09"), item_name("figure_02"), item_name("claim_low_stock")
    ('Table 9', 'Figure 2', 'Claim: low stock')
    """
    kind, _, rest = item.partition("_")
    if kind == "claim":
        return f"Claim: {rest.replace('_', ' ')}"
    return f"{kind.capitalize()} {rest.lstrip('0')}"


def badge(verdict: str, text: str | None = None) -> str:
    """Return a verdict's sign with its name, or with other `text`."""
    label = f"{SIGNS.get(verdict, '')} {verdict if text is None else text}".strip()
    return f'<span class="verdict {verdict}">{label}</span>'


def _mark(record: Record, text: str | None = None) -> str:
    if not record.problem:
        return badge(record.verdict, text)
    return badge("changed", f"changed {text or ''}")


def grouped(printed: str) -> str:
    """Return a printed number with separators between its thousands."""
    return f"{int(printed):,}" if re.fullmatch(r"[1-9]\d{3,}", printed) else escape(printed)


def ours(record: Record) -> tuple[str, str]:
    """Return the computed value, a digit finer than the printed one, and the difference."""
    assert record.computed is not None
    if not math.isfinite(record.computed):
        return "∞" if record.computed > 0 else "none", "none"
    printed = number(record.printed)
    places = 0 if abs(printed) >= 10_000 else len(record.printed.partition(".")[2]) + 1
    gap = record.computed - printed
    difference = f"{gap / printed:+z.2%}" if places == 0 else f"{gap:+z,.{places}f}"
    return f"{record.computed:z,.{places}f}", difference


def difference_anchor(paper: Transcription, found: Difference) -> str:
    """Return the id of a difference on the errata page."""
    return "-".join(re.findall("[a-z0-9]+", f"{paper.key} {found.title}".lower()))


def record_anchor(record: Record) -> str:
    """Return the id of a claim, or of a table's cell that differs, in its chapter."""
    if not record.row:
        return anchor(record.item)
    return "-".join(["cell", *re.findall(r"[a-z0-9.]+", " ".join(record.key).lower())])


def _tally(records: list[Record]) -> str:
    """Return the verdicts of some records in a line."""
    counts = Counter("changed" if record.problem else record.verdict for record in records)
    badges = [badge(v, f"{counts[v]} {v}") for v in VERDICTS if counts[v] and v != "input"]
    badges += [badge("changed", f"{counts['changed']} changed")] * bool(counts["changed"])
    given = f" and {counts['input']} taken as given" * bool(counts["input"])
    # Verdicts from a replay say less than they seem to, so the run's count stands beside them.
    if any(record.kind == "replay" for record in records) and (run := score(records, "model")):
        given += f", one step at a time. From the inputs alone, {run} results agree"
    return " ".join(badges) + given if badges else "taken as given"


def score(records: list[Record], kind: str) -> str:
    """Return how many of some records agree in one of the `TRIALS`, or nothing if none had it."""
    agree = [trial.agrees for record in records for trial in record.trials if trial.kind == kind]
    return f"{sum(agree):,} of {len(agree):,}" if agree else ""


def _second_trials(records: list[Record]) -> list[str]:
    """Return the outcome of each trial that did not give the verdicts, with its misses."""
    lines = []
    for kind, name in TRIAL_NAMES.items():
        if tried := [(r, t) for r in records for t in r.trials[1:] if t.kind == kind]:
            misses = "; ".join(
                f"{r.row}, {r.column}: {ours(replace(r, computed=t.computed))[0]}".replace("_", " ")
                for r, t in tried
                if not t.agrees
            )
            reasons = "; ".join(dict.fromkeys(trial.reason for _, trial in tried))
            lines.append(
                f"<b>{name}, {score([r for r, _ in tried], kind)} agree.</b> Tolerance: "
                f"{escape(reasons)}." + f" For the others we get {escape(misses)}." * bool(misses)
            )
    return lines


def _reasons(records: list[Record]) -> list[str]:
    """Return each tolerance with the number and kind of cells that it covers, and each note."""
    groups = Counter((r.kind or r.verdict, r.note) for r in records if r.note)
    return [
        f"<b>{count} {'cell' if count == 1 else 'cells'}: {kind}.</b> {escape(note)}"
        for (kind, note), count in groups.items()
    ]


def _differences(paper: Transcription, records: list[Record]) -> list[str]:
    """Return each difference. Its note stands only with its first cell, and in the errata."""
    lines = []
    for found in paper.differences:
        if keys := [r.key for r in records if r.difference == found and not r.problem]:
            link = f"../reference/errata.html#{difference_anchor(paper, found)}"
            note = escape(found.note) if next(iter(found.cells)) in keys else ""
            lines.append(
                f'{badge(found.verdict)} <a href="{link}">{escape(found.title)}</a>. {note}'
            )
    return lines


def _notes(lines: list[str]) -> str:
    return "".join(f'<p class="ledger-note">{line.strip()}</p>\n' for line in lines)


def _as_printed(record: Record) -> str:
    printed = grouped(record.printed)
    if record.verdict in ("input", "match"):
        return f"<td>{printed}</td>"
    title = f' title="We compute {ours(record)[0]}"' if record.kind else ""
    return f'<td class="{record.verdict}"{title}>{badge(record.verdict, "")} {printed}</td>'


def _with_ours(record: Record) -> str:
    if not record.kind:
        return _as_printed(record)
    value, difference = ours(record)
    identifier = f' id="{record_anchor(record)}"' if record.difference else ""
    return (
        f'<td class="{record.verdict}"{identifier}><b>{grouped(record.printed)}</b><br>{value}<br>'
        f"{_mark(record, difference)}</td>"
    )


def comparison(
    paper: Transcription,
    item: str,
    records: list[Record],
    run: Mapping[tuple[str, str], float],
    folded: bool,
) -> str:
    """Return a printed table with its exceptions marked, and our numbers in a fold below it.

    Once a reader's edit has moved our `run` from the paper's, the table shows that run instead.
    """
    text, about = paper.text(item), paper.about["tables"][item]
    found = {record.key[1:]: record for record in records}

    def table(cell: Callable[[Record], str]) -> str:
        rows = [
            [row_header(row)]
            + [
                cell(record)
                if (record := found.get((cell_label(row), str(column))))
                else f'<td class="words">{escape(printed)}</td>'
                for column, printed in line.items()
            ]
            for row, line in text.iterrows()
        ]
        return grid_table(frame_header(text), rows)

    with (paper.folder / f"{item}.csv").open(encoding="utf-8", newline="") as file:
        lines = list(csv.reader(file))
    if moved := edited.has_moved(records):
        subject = escape(about.get("subject", about["caption"]))
        name = f"<b>{item_name(item)}, with your edit.</b> {subject}"
        link = csv_link(edited.csv_rows(lines, text, run), f"{paper.key}_{item}_edited")
        plain = table(lambda record: edited.cell(record, run)) + _notes([edited.key(records, run)])
    else:
        name = f"<b>{item_name(item)}.</b> {escape(about['caption'])}"
        link, plain = csv_link(lines, f"{paper.key}_{item}"), table(_as_printed)
    title = f"{'' if folded else name} Units: {escape(about['units'])}. {link}".strip()
    caption = table_caption(anchor(item), title)
    evidence = _notes(_differences(paper, records) + _reasons(records) + _second_trials(records))
    if checked := [record for record in records if record.kind]:
        both = [
            [
                *r.key[1:],
                r.printed,
                ours(r)[0].replace(",", ""),
                "changed" if r.problem else r.verdict,
            ]
            for r in checked
        ]
        header = ["row", "column", "printed", "computed", "verdict"]
        link = csv_link([header, *both], f"{paper.key}_{item}_checked", "CSV with ours")
        key = f"Each checked cell reads: <b>printed</b>, computed, difference. {link}"
        cells = table(lambda r: edited.cell(r, run) if moved and not r.kind else _with_ours(r))
        evidence = _notes([key]) + cells + evidence
    if folded:
        body = evidence if checked and not moved else plain + evidence
        return fold(f"{name} {_tally(records)}", caption + body)
    verdict = fold(f"{item_name(item)}: {_tally(records)}", evidence) if evidence else ""
    return caption + plain + verdict


def claims(paper: Transcription, records: list[Record]) -> str:
    """Return claims of the text beside what we find."""

    def row(record: Record) -> str:
        claim = paper.statements[record.item]
        said = escape(claim.statement) + (f" ({escape(claim.unit)})" if claim.unit else "")
        if record.computed is None:
            value = ""
        elif claim.printed:
            value = ours(record)[0]
        else:
            value = "holds" if record.computed else "fails"
        return (
            f'<td class="words" id="{anchor(record.item)}">{said}<br>'
            f"<small>{escape(record.note)}</small></td>"
            f"<td>{grouped(claim.printed)}</td><td>{value}</td><td>{_mark(record)}</td>"
        )

    header = ["The paper's claim", "Printed", "Computed", "Verdict"]
    table = html_table(header, map(row, records), "prose")
    name = "1 statement" if len(records) == 1 else f"{len(records)} statements"
    return fold(
        f"{name} in the paper: {_tally(records)}", table + _notes(_differences(paper, records))
    )


def figures(paper: Transcription, records: list[Record]) -> str:
    """Return what became of some of the paper's figures."""
    notes = "".join(
        f'<p class="ledger-note" id="original-{anchor(r.item)}">{_mark(r)} <b>The original '
        f"{item_name(r.item)}</b> ({escape(paper.about['figures'][r.item])}). "
        f"{escape(r.note)}</p>\n"
        for r in records
    )
    names = ", ".join(item_name(record.item) for record in records)
    return fold(f"Our copy of the paper has no images, so we cannot check its {names}", notes)
