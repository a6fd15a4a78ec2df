"""Showing a figure, in a way that nbval can check."""

from base64 import b64encode
from html import escape
from io import BytesIO

from matplotlib.figure import Figure

from capelin_lib.report.display import in_notebook, publish, show_html
from capelin_lib.report.fingerprint import fingerprint
from capelin_lib.report.markup import anchor, figure_caption, figure_top
from capelin_lib.report.tables import item_name


def show_figure(figure: Figure, label: str, caption: str, alt: str) -> None:
    """Show a figure with its caption.

    Parameters
    ----------
    figure
        The figure.
    label
        The paper's own item, such as ``"figure_01"``, or a name for a figure of ours.
    caption
        What it shows, and from which data.
    alt
        What a reader who cannot see it should learn from it.
    """
    if not in_notebook():
        return
    png = BytesIO()
    figure.savefig(png, format="png", dpi=160, facecolor="white")
    identifier = f"figure-{anchor(label.removeprefix('figure_'))}"
    show_html(figure_top(identifier))
    publish({"image/png": b64encode(png.getvalue()).decode(), "text/plain": fingerprint(figure)})
    redrawn = label.startswith("figure_")
    title = f"<b>{item_name(label)}, redrawn.</b> " if redrawn else ""
    described = f' data-alt="{escape(alt)}"'
    show_html(figure_caption(identifier, title + escape(caption), described))
