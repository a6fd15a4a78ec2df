"""The README's scorecard, and the front page's two pictures.

Run ``python -m capelin_lib.book.readme`` to renew them.
"""

import hashlib
import re
import sys
from itertools import product
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from PIL import Image, PngImagePlugin

from capelin_lib.arrays.plotting import new_figure
from capelin_lib.capsex import Scenario, simulate
from capelin_lib.papers.paths import CHAPTERS, ROOT
from capelin_lib.papers.published import published_2j3k, published_vpa
from capelin_lib.papers.transcription import number
from capelin_lib.report.check import Ledger, run_checks
from capelin_lib.report.fingerprint import fingerprint
from capelin_lib.report.scorecard import titled_counts

SCORECARD = re.compile(r"^\| Paper \|.*?\n(?=\n)", re.MULTILINE | re.DOTALL)
FRONT = CHAPTERS / "_static" / "two_seas.png"
DIFFERENCES = CHAPTERS / "_static" / "differences.png"
MARKS = {"match": ".C2", "erratum": "xC1", "explained": "sC0", "open": "^C3"}


def scorecard(ledger: Ledger) -> str:
    """Return the count of each verdict for each paper, as a Markdown table."""
    counts = titled_counts(ledger)
    rows = [["Paper", *counts.columns], ["---"] + ["--:"] * counts.shape[1]]
    rows += [[str(name), *line] for name, line in counts.iterrows()]
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)


def differences(ledger: Ledger) -> Figure:
    """Draw how far each recomputed number lies from the printed one."""
    keys = list(ledger.counts().index)
    figure, axes = new_figure(height=2.7)
    for (row, key), (verdict, style) in product(enumerate(keys), MARKS.items()):
        gaps = [
            # Further digits cannot be seen, and differ between machines.
            float(f"{abs(r.computed / number(r.printed) - 1):.2g}")
            for r in ledger.records
            if (r.paper, r.verdict) == (key, verdict)
            # A claim that is true or false has no tolerance, and no distance.
            and r.computed is not None
            and r.tolerance
            and number(r.printed)
        ]
        jitter = np.random.default_rng([row, *verdict.encode()]).uniform(-0.3, 0.3, len(gaps))
        label = None if row else verdict
        axes.plot(np.clip(gaps, 1e-6, 1), row + jitter, style, ms=4, alpha=0.7, label=label)
    axes.set(xscale="log", xlabel="Difference between each printed number and ours")
    axes.set_xticks([1e-6, 1e-4, 0.01, 1], ["≤ 0.0001%", "0.01%", "1%", "≥ 100%"])
    axes.set_yticks(range(len(keys)), titled_counts(ledger).index[:-1])
    axes.set(xlim=(5e-7, 2), ylim=(len(keys) - 0.5, -0.5))
    figure.legend(loc="outside upper center", ncols=4)
    return figure


def two_seas() -> Figure:
    """Draw the Newfoundland stock as two papers assess it, and one run of the Barents Sea model."""
    figure, (left, right) = new_figure(1, 2, height=2.7)
    for paper, name, month in [(published_2j3k(), "SCAM 2J3K", 0), (published_vpa(), "VPA", 8)]:
        tonnes = paper.run().biomass(paper.weight) / 1e9
        left.plot(1972 + month / 12 + np.arange(len(tonnes)), tonnes, "o-", label=name)
    left.set(title="Newfoundland: two assessments", ylabel="Capelin (million tonnes)", ylim=(0, 5))
    left.set_xticks(range(1972, 1985, 4))
    left.legend()
    run = simulate(
        Scenario(replicates=1, years=35, random=[], herring_events=[8, 23], young_herring=[0] * 35)
    )
    among = np.array(run.years)[run.older_herring[0] > 0]
    right.bar(among, 6, 1, color="0.88")
    for middle in among.reshape(2, -1).mean(axis=1):
        right.text(middle, 5.6, "herring", ha="center")
    right.plot(run.years, run.biomass[0], color="C2")
    right.set(title="Barents Sea: a simulated future", ylim=(0, 6))
    return figure


def seal(picture: Image.Image, summary: str) -> str:
    """Return a hash that ties a picture's pixels to the summary of the figure that gave them."""
    pixels = picture.convert("RGBA").tobytes()
    return hashlib.sha256(f"{picture.size}{summary}".encode() + pixels).hexdigest()


def save(figure: Figure, path: Path, dpi: int) -> None:
    """Write a PNG whose content the tests can check, whatever matplotlib's version."""
    summary = fingerprint(figure)
    figure.savefig(path, dpi=dpi)
    with Image.open(path) as written:
        picture, notes = written.copy(), PngImagePlugin.PngInfo()
    notes.add_text("Comment", summary)
    notes.add_text("Seal", seal(picture, summary))
    picture.save(path, pnginfo=notes)


def main() -> int:
    """Rewrite all three, from a whole ledger that passes."""
    ledger = run_checks()
    if ledger.problems or ledger.skipped:
        reason = ledger.skipped or "`capelin check` fails."
        print(f"README: kept as it was. {reason}", file=sys.stderr)
        return int(bool(ledger.problems))
    readme = ROOT / "README.md"
    text = SCORECARD.sub(scorecard(ledger), readme.read_text("utf-8"), count=1)
    readme.write_text(text, "utf-8", newline="\n")
    save(differences(ledger), DIFFERENCES, dpi=130)
    save(two_seas(), FRONT, dpi=160)
    return 0


if __name__ == "__main__":
    sys.exit(main())
