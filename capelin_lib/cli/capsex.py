"""The command that runs CAPSEX from a scenario file."""

import sys
from argparse import Namespace
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING

from capelin_lib.cli import Commands, add_command
from capelin_lib.io.output import written_whole
from capelin_lib.paths import DATA

if TYPE_CHECKING:
    import pandas as pd

EXAMPLE = "example:scenario"
FIGURE_TYPES = (".png", ".svg", ".pdf")


def register(commands: Commands) -> None:
    """Add `capsex`."""
    capsex = add_command(
        commands,
        "capsex",
        "simulate Barents Sea capelin, cod and herring from a TOML scenario",
        f"capelin capsex {EXAMPLE}",
        f"capelin capsex {EXAMPLE} --runs -o runs.csv --figure capsex.png",
        f"capelin capsex {EXAMPLE} --show",
    )
    add = capsex.add_argument
    add("scenario", metavar="SCENARIO", help=f"a TOML file, or {EXAMPLE} for the shipped one")
    add("--runs", action="store_true", help="print every replicate, not means and quantiles")
    add("-o", "--output", type=Path, metavar="FILE", help="write the CSV here")
    add("--figure", type=Path, metavar="FILE", help="draw the results as .png, .svg or .pdf")
    add("--show", action="store_true", help="check the scenario and print it, but do not run it")
    capsex.set_defaults(run=_run)


def _run(options: Namespace) -> int:
    from tqdm import tqdm

    from capelin_lib.capsex.simulation import run
    from capelin_lib.io.capsex_parameters import shipped_parameters
    from capelin_lib.io.capsex_scenario import read_scenario

    shipped = options.scenario == EXAMPLE
    source = DATA / "capsex" / "scenario.toml" if shipped else Path(options.scenario)
    scenario = read_scenario(source)
    if options.show:
        if options.runs or options.output or options.figure:
            raise ValueError("--show runs nothing, so it takes no other option")
        sys.stdout.buffer.write(source.read_bytes())
        return 0
    if options.figure and options.figure.suffix.lower() not in FIGURE_TYPES:
        raise ValueError(f"the figure's name must end in one of {', '.join(FIGURE_TYPES)}")
    paths = [path.resolve() for path in (source, options.output, options.figure) if path]
    if len(set(paths)) < len(paths):
        raise ValueError("the scenario, the output and the figure must be different files")

    with ExitStack() as files:
        # Entered before the run, so that a bad path costs no waiting.
        output, figure = (
            files.enter_context(written_whole(path)) if path else None
            for path in (options.output, options.figure)
        )
        runs = run(
            shipped_parameters(),
            scenario,
            map_chunks=lambda work, chunks: map(work, tqdm(chunks, disable=None, leave=False)),
        )
        if figure:
            _draw(runs.summary(), figure)
        table = runs.to_frame() if options.runs else runs.summary()
        table.to_csv(output or sys.stdout, lineterminator="\n")
    print(f"Runs: {scenario.replicates:,}. Years: {scenario.years}.", file=sys.stderr)
    return 0


def _draw(summary: "pd.DataFrame", path: Path) -> None:
    from capelin_lib.report.figures import new_figure

    figure, panels = new_figure(2, 2, height=5, sharex=True)
    shown = ("spawners", "eaten", "autumn_catch", "winter_catch")
    for axes, quantity in zip(panels.flat, shown, strict=True):
        rows = summary.xs(quantity)
        axes.fill_between(rows.index, rows["q05"], rows["q95"], alpha=0.25, label="90% of runs")
        axes.plot(rows["q50"], label="median")
        axes.set(ylabel=f"{quantity.replace('_', ' ').capitalize()} (Mt)", ylim=(0, None))
    panels[0, 0].legend()
    figure.savefig(path, dpi=160)
