"""IPython in this process, with no kernel or socket. The build and the live cells both use it."""

import sys
from base64 import b64encode
from contextlib import redirect_stderr, redirect_stdout
from io import BytesIO, TextIOBase
from typing import Any

import matplotlib
from IPython.core.displayhook import DisplayHook
from IPython.core.displaypub import DisplayPublisher
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

#: One output of a cell, as a notebook file holds it.
Output = dict[str, Any]
BACKEND = "module://capelin_lib.book.inline"
SETTINGS = {
    "HistoryManager": {"enabled": False},
    # There is no pager for ``name?``, and nothing to turn its colour codes into colours.
    "InteractiveShell": {"display_page": True, "colors": "nocolor"},
}


class _Stream(TextIOBase):
    def __init__(self, name: str, outputs: list[Output]) -> None:
        self.name, self.outputs = name, outputs

    def write(self, text: str) -> int:
        if self.outputs and self.outputs[-1].get("name") == self.name:
            self.outputs[-1]["text"] += text
        elif text:
            self.outputs.append({"output_type": "stream", "name": self.name, "text": text})
        return len(text)


class _Publisher(DisplayPublisher):
    def publish(self, data: Any, metadata: Any = None, *others: Any, **options: Any) -> None:
        shell: Any = self.shell
        shell.outputs.append(
            {"output_type": "display_data", "data": data, "metadata": metadata or {}}
        )


class _LastValue(DisplayHook):
    source = ""

    def quiet(self) -> bool:
        # IPython's own looks in a history that we do not keep.
        shell: Any = self.shell
        python = shell.transform_cell(self.source)
        return bool(self.semicolon_at_end_of_expression(python))  # type: ignore[no-untyped-call]

    def write_output_prompt(self) -> None:
        pass

    def write_format_data(self, format_dict: Any, md_dict: Any = None) -> None:
        shell: Any = self.shell
        result = {"data": format_dict, "metadata": md_dict or {}, "execution_count": None}
        shell.outputs.append({"output_type": "execute_result", **result})


def _png(figure: Any) -> str:
    png = BytesIO()
    figure.savefig(png, format="png", dpi=130, facecolor="white")
    return b64encode(png.getvalue()).decode()


def _only_inline(gui: str | None = None) -> tuple[None, str]:
    if gui not in (None, "inline"):
        print(f"This page has no {gui!r} figures, so they are drawn inline.", file=sys.stderr)
    return None, "inline"


class Shell:
    """Runs cells in one namespace, and returns what they show. A process can have only one."""

    def __init__(self) -> None:
        self._outputs: list[Output] = []
        # A logging handler keeps the stream that it was given, so these must outlive a cell.
        self._out, self._err = _Stream("stdout", self._outputs), _Stream("stderr", self._outputs)
        ipython: Any = InteractiveShell.instance(
            config=Config(SETTINGS),
            display_pub_class=_Publisher,
            displayhook_class=_LastValue,
        )
        self.ipython, ipython.outputs = ipython, self._outputs
        # The caller is given the error, and decides how much of it to show.
        ipython.showtraceback = ipython.showsyntaxerror = lambda *args, **options: None
        ipython.showindentationerror = lambda: None
        ipython.enable_matplotlib = _only_inline
        matplotlib.rcParams["backend"] = BACKEND
        ipython.display_formatter.formatters["image/png"].for_type_by_name(
            "matplotlib.figure", "Figure", _png
        )

    def run(self, source: str, name: str = "") -> tuple[list[Output], BaseException | None]:
        """Run one cell. Return its outputs, and the error that ended it, if any.

        A traceback or a warning gives the cell's file as ``<cell name>``.
        """
        self._outputs.clear()
        self.ipython.displayhook.source = source
        if name:
            self.ipython.compile.get_code_name = lambda *code: f"<cell {name}>"
        with redirect_stdout(self._out), redirect_stderr(self._err):
            result = self.ipython.run_cell(source)
            if pyplot := sys.modules.get("matplotlib.pyplot"):
                for figure in map(pyplot.figure, pyplot.get_fignums()):
                    if figure is not result.result:
                        self.ipython.display_pub.publish({"image/png": _png(figure)})
                pyplot.close("all")
        return list(self._outputs), result.error_before_exec or result.error_in_exec
