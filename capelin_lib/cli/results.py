"""Where a command's table, figure and messages go."""

import logging
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from capelin_lib.io.output import written_whole

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame

_FIGURE_FORMATS = (".png", ".svg", ".pdf")


def add_outputs(parser: ArgumentParser) -> None:
    """Add ``--output`` and ``--figure``."""
    group = parser.add_argument_group("output")
    group.add_argument(
        "-o", "--output", type=Path, metavar="FILE", help="write the CSV here, not to the screen"
    )
    group.add_argument(
        "--figure", type=Path, metavar="FILE", help="also draw the result, as .png, .svg or .pdf"
    )


def say(message: str) -> None:
    """Tell the user something, without disturbing the table on standard output."""
    print(f"capelin: {message}", file=sys.stderr)


@contextmanager
def library_notes() -> Iterator[None]:
    """Show what the library logs, such as the rows that a reader left out."""
    handler = logging.StreamHandler(sys.stderr)
    handler.setFormatter(logging.Formatter("capelin: %(message)s"))
    logger = logging.getLogger("capelin_lib")
    logger.addHandler(handler)
    try:
        yield
    finally:
        logger.removeHandler(handler)


def write_results(
    options: Namespace, table: "DataFrame", plot: Callable[[], "Figure"], inputs: Sequence[Path]
) -> None:
    """Write the tidy table and any figure. If either cannot be made, neither is written."""
    import numpy as np

    from capelin_lib.labels import label_number

    # Written as a file, /dev/stdout would replace the log that a shell is appending to.
    output = None if options.output in (Path("-"), Path("/dev/stdout")) else options.output
    _check_outputs(output, options.figure, inputs)
    # As integers, labels cannot become dates or formulas in a spreadsheet.
    table = table.assign(year=table["year"].map(label_number), age=table["age"].map(label_number))
    text = table.replace(np.inf, np.nan).to_csv(index=False, lineterminator="\n")
    with ExitStack() as files:
        if options.figure:
            scratch = files.enter_context(written_whole(options.figure))
            plot().savefig(scratch, dpi=160)
        if output:
            files.enter_context(written_whole(output)).write_text(text, "utf-8")
    if not output:
        sys.stdout.write(text)


def _check_outputs(output: Path | None, figure: Path | None, inputs: Sequence[Path]) -> None:
    for path in filter(None, (output, figure)):
        if path.exists() and any(path.samefile(source) for source in inputs):
            raise ValueError(f"{path} is an input: choose another name for the result")
    if output and output.suffix.lower() in (".xlsx", ".xls", *_FIGURE_FORMATS):
        raise ValueError(f"--output writes CSV, so {output} would not open: end its name in .csv")
    if figure and figure.suffix.lower() not in _FIGURE_FORMATS:
        raise ValueError(f"--figure needs a name that ends in {' or '.join(_FIGURE_FORMATS)}")
