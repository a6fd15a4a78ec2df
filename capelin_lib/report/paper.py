"""A paper as a chapter meets it: tables to load, and numbers to check against ours."""

from collections.abc import Sequence
from dataclasses import replace

from capelin_lib.papers.transcription import Key, Transcription, cell_label
from capelin_lib.report import tables
from capelin_lib.report.display import show_html
from capelin_lib.report.ledger import (
    TRIALS,
    Computed,
    Given,
    Holds,
    Record,
    Trial,
    Unavailable,
    by_cell,
    enter,
    judge,
    within,
)


def _tried(record: Record, parts: Sequence[Computed | Given | Unavailable]) -> Record:
    """Add to a result of the model the first trial of each kind among the parts that cover it."""
    trials: dict[str, Trial] = {}
    for part in parts if record.kind in TRIALS else ():
        if isinstance(part, Computed) and part.kind in TRIALS:
            value, allowed = float(part.values), part.tolerance.of(record.key, record.printed)
            agrees = within(value, record.printed, allowed)
            trials.setdefault(part.kind, Trial(part.kind, value, agrees, part.tolerance.reason))
    return replace(record, trials=tuple(trials.values()))


class Paper(Transcription):
    """One of the papers. Each check is entered in the ledger, and shown if in a notebook.

    Examples
    --------
    >>> float(Paper("scam_2j3k").table("table_05").loc[3, 1976])
    7622039.0
    """

    def check(
        self, item: str, *parts: Computed | Given | Unavailable, folded: bool = False
    ) -> None:
        """Give each number of a table its verdict, from the first part that covers it.

        With no parts, the whole table is given data. A `folded` table shows only its verdict until
        the reader opens it. A cell may have a part of each kind in `TRIALS`, and both are counted.
        """
        parts = parts or (Given(),)
        text = self.text(item)
        rows, columns = set(map(cell_label, text.index)), set(text.columns)
        ours: dict[tuple[str, str], Computed] = {}
        for part in reversed(parts):
            if isinstance(part, Computed):
                ours |= {c: Computed(v, part.tolerance) for c, v in by_cell(part.values).items()}
        for row, column in ours:
            if row not in rows or column not in columns:
                raise ValueError(f"{self.key} {item} has no row {row!r} and column {column!r}")
        covered = [by_cell(p.values) if isinstance(p, Computed) else {} for p in parts]

        records = []
        for key, printed in self.cells(item).items():
            found = [
                replace(part, values=cells[key[1:]]) if isinstance(part, Computed) else part
                for part, cells in zip(parts, covered, strict=True)
                if key[1:] in cells or (not isinstance(part, Computed) and part.covers(key))
            ]
            if not found:
                raise ValueError(f"{self.key} {item}: no part covers row and column {key[1:]}")
            records.append(_tried(self._record(key, printed, found[0], ours.get(key[1:])), found))
        enter(records)
        # An earlier part may take a cell to audit it by the paper's own arithmetic. A replay starts
        # from printed numbers, so it is no reader's run either.
        is_run = [getattr(part, "kind", "") != "replay" for part in parts]
        last_wins = sorted(zip(is_run, covered, strict=True), key=lambda pair: pair[0])
        run = {cell: value for _, cells in last_wins for cell, value in cells.items()}
        show_html(tables.comparison(self, item, records, run, folded))

    def claims(self, **tests: float | Computed | Holds | Given | Unavailable) -> None:
        """Check claims of the text, by slug. A bare number is held to the printed rounding."""
        records = []
        for slug, test in tests.items():
            key = (f"claim_{slug}", "", "")
            if key[0] not in self.statements:
                raise ValueError(f"data/{self.key}/claims.csv has no claim {slug!r}")
            printed = self.statements[key[0]].printed
            if isinstance(test, Given | Unavailable):
                records.append(self._record(key, printed, test, None))
            elif isinstance(test, Holds) == bool(printed):
                raise ValueError(f"{slug}: use Holds if, and only if, a claim has no number")
            elif isinstance(test, Holds):
                truth = float(bool(test.true))
                record = Record(self.key, *key, "1", truth, 0.0, note=test.evidence, kind="claim")
                records.append(self._judged(record))
            else:
                computed = test if isinstance(test, Computed) else Computed(test)
                records.append(_tried(self._record(key, printed, computed, computed), [computed]))
        enter(records)
        show_html(tables.claims(self, records))

    def figures(self, **notes: str) -> None:
        """Enter figures in the ledger. We lack their images, so none can be compared.

        Each note says what we drew in its place, or which data are missing.
        """
        for item in notes.keys() - self.about["figures"].keys():
            raise ValueError(f"{self.key} has no {item}")
        records = [
            self._record((item, "", ""), "", Unavailable(note), None)
            for item, note in notes.items()
        ]
        enter(records)
        show_html(tables.figures(self, records))

    def _record(
        self, key: Key, printed: str, part: Computed | Given | Unavailable, ours: Computed | None
    ) -> Record:
        record = Record(self.key, *key, printed)
        if ours is not None:
            tolerance = ours.tolerance.of(key, printed) if printed else None
            record = replace(record, computed=float(ours.values), tolerance=tolerance)
        if isinstance(part, Computed):
            kind = part.kind or ("claim" if key[0] in self.statements else "arithmetic")
            note = f"Tolerance: {part.tolerance.reason}."
            return self._judged(replace(record, note=note, kind=kind))
        if isinstance(part, Unavailable) and not part.note:
            raise ValueError(f"{self.key} {key[0]}: say which input is missing")
        verdict = "input" if isinstance(part, Given) else "unavailable"
        return replace(record, verdict=verdict, note=part.note)

    def _judged(self, record: Record) -> Record:
        return judge(record, next((d for d in self.differences if record.key in d.cells), None))
