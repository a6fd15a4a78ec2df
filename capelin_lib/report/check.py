"""Run the papers' chapters as scripts, gather their records, and find what is wrong."""

import csv
import runpy
import traceback
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, redirect_stdout
from dataclasses import dataclass, field, replace
from io import StringIO
from pathlib import Path
from typing import TextIO

import pandas as pd

from capelin_lib.papers.paths import page_name, pages, papers
from capelin_lib.papers.transcription import Key, Transcription
from capelin_lib.report.ledger import TRIALS, VERDICTS, Record, recording
from capelin_lib.report.skipping import reason_to_skip

COLUMNS = ("paper", "item", "row", "column", "printed", "computed", "tolerance", "verdict")


@dataclass
class Ledger:
    """Every record of some papers, and every reason for the check to fail."""

    records: list[Record] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)

    @property
    def skipped(self) -> str:
        """Why some records were skipped, if any were."""
        return next((record.note for record in self.records if record.verdict == "skipped"), "")

    def counts(self) -> pd.DataFrame:
        """Return the number of records by paper and verdict."""
        tally = Counter((record.paper, record.verdict) for record in self.records)
        keys = list(dict.fromkeys(record.paper for record in self.records))
        verdicts = [*VERDICTS, "skipped"] if self.skipped else VERDICTS
        counts = {verdict: [tally[key, verdict] for key in keys] for verdict in verdicts}
        return pd.DataFrame(counts, pd.Index(keys, name="paper"))

    def write_csv(self, file: TextIO) -> None:
        """Write one row for each cell, figure and claim."""
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow([*COLUMNS, "note", "kind", "from_inputs", "replayed"])
        for record in self.records:
            found = record.difference
            cause = f"{found.title}. {found.note}" if found else ""
            failure = f"FAILS: {record.problem}." if record.problem else ""
            note = " ".join(filter(None, (failure, cause, record.note)))
            agrees = {trial.kind: int(trial.agrees) for trial in record.trials}
            first = (getattr(record, name) for name in COLUMNS)
            writer.writerow([*first, note, record.kind, *map(agrees.get, TRIALS)])


_written: dict[str, list[Record]] = {}


@contextmanager
def already_run(written: Mapping[str, list[Record]]) -> Iterator[None]:
    """Within the block, take these pages' records as they wrote them, and do not run them again."""
    _written.update(written)
    try:
        yield
    finally:
        _written.clear()


def _run_page(source: Path) -> Ledger:
    page, problems = page_name(source), []
    with recording() as records, redirect_stdout(StringIO()):
        try:
            if page in _written:
                records += _written[page]
            else:
                runpy.run_path(str(source))
        except Exception as error:
            frames = traceback.extract_tb(error.__traceback__)
            line = next((f.lineno for f in frames if f.filename == str(source)), "?")
            problems.append(f"chapters/{page}.py, line {line}: {type(error).__name__}: {error}")
    return Ledger([replace(record, page=page) for record in records], problems)


def audit(paper: Transcription, records: list[Record]) -> list[str]:
    """Return what is wrong with a paper's records: failed, missing, repeated or stale."""
    times = Counter(record.key for record in records)
    declared = Counter(key for found in paper.differences for key in found.cells)
    compared = {r.key for r in records if r.verdict not in ("input", "unavailable")}
    wrong = [(record.key, record.problem) for record in records if record.problem]
    wrong += [(key, "missing from the ledger") for key in paper.everything() if key not in times]
    wrong += [(key, "entered more than once") for key, count in times.items() if count > 1]
    wrong += [(key, "declared more than once") for key, count in declared.items() if count > 1]
    wrong += [(key, "declared to differ, but not compared") for key in declared.keys() - compared]
    return [f"{paper.key} {' '.join(key).strip()}: {problem}" for key, problem in wrong]


def _skipped(paper: Transcription, done: set[Key], reason: str) -> list[Record]:
    printed = {
        key: text for item in paper.about["tables"] for key, text in paper.cells(item).items()
    }
    printed |= {(item, "", ""): claim.printed or "1" for item, claim in paper.statements.items()}
    return [
        Record(paper.key, *key, printed.get(key, ""), verdict="skipped", note=reason)
        for key in paper.everything()
        if key not in done
    ]


def run_checks(keys: Sequence[str] = ()) -> Ledger:
    """Recompute the ledger of some papers, or of all, from `data`."""
    ledger = Ledger()
    for paper in [Transcription(key) for key in dict.fromkeys(keys or papers())]:
        reasons = {source: reason_to_skip(source) for source in pages(paper.key)}
        runs = [_run_page(source) for source, reason in reasons.items() if not reason]
        records = [record for run in runs for record in run.records]
        if reason := max(reasons.values(), default=""):
            records += _skipped(paper, {record.key for record in records}, reason)
        order = {key: place for place, key in enumerate(paper.everything())}
        ledger.records += sorted(records, key=lambda record: order[record.key])
        ledger.problems += [problem for run in runs for problem in run.problems]
        ledger.problems += audit(paper, records)
    return ledger
