"""What a page's outputs depend on, and a store of them for as long as none of it changes."""

import hashlib
import pickle
import platform
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from importlib.metadata import distributions
from pathlib import Path

from capelin_lib.book.shell import Output
from capelin_lib.io.output import written_whole
from capelin_lib.papers import outside
from capelin_lib.papers.paths import DATA, PACKAGE, page_name
from capelin_lib.report.ledger import Record


@dataclass(frozen=True)
class Executed:
    """The outputs of each code cell of a page, its rows of the ledger, and the time it took."""

    outputs: list[list[Output]]
    records: list[Record]
    seconds: float


def digest(*parts: object) -> str:
    """Return a hash of strings, bytes and plain collections of them."""
    return hashlib.sha256(repr(parts).encode()).hexdigest()


def contents(files: Iterable[Path]) -> list[tuple[str, str]]:
    """Return each file's name and hash. A file's date is never trusted."""

    def hashed(path: Path) -> str:
        try:
            return hashlib.sha256(path.read_bytes()).hexdigest()
        except OSError:
            return "unreadable"

    return [(f"{path.parent.name}/{path.name}", hashed(path)) for path in sorted(files)]


def files_in(folder: Path, above: tuple[Path, ...] = ()) -> list[Path]:
    """Return the files under a folder, without bytecode or a wheel's copy of the book.

    Links to folders are followed, unless they lead back to one of those `above`.
    """
    if not folder.is_dir() or folder.resolve() in above:
        return []
    inside = [path for path in folder.iterdir() if path.name not in ("__pycache__", "_book")]
    deeper = [file for path in inside for file in files_in(path, (*above, folder.resolve()))]
    return [path for path in inside if path.is_file()] + deeper


def surroundings() -> str:
    """Return a hash of the library, the data, the outside data, and every package's version."""
    packages = sorted({"{Name} {Version}".format_map(found.metadata) for found in distributions()})
    return digest(
        contents(files_in(PACKAGE)),
        contents(files_in(DATA)),
        contents(outside.folder() / name for name in outside.FILES),
        outside.missing(),
        packages,
        sys.version,
        platform.machine(),
    )


class Cache:
    """A folder with one file for each page: its last outputs, under the key that gave them."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def _file(self, source: Path) -> Path:
        return self.folder / f"{page_name(source).replace('/', '.')}.pickle"

    def get(self, source: Path, key: str) -> Executed | None:
        """Return what was kept under this key. A damaged file counts as absent."""
        try:
            stored, _, body = self._file(source).read_bytes().partition(b"\n")
        except OSError:
            return None
        if stored.decode("ascii", "replace") != key + hashlib.sha256(body).hexdigest():
            return None
        executed: Executed = pickle.loads(body)
        return executed

    def put(self, source: Path, key: str, executed: Executed) -> None:
        """Keep a page's outputs, in place of any earlier ones."""
        self.folder.mkdir(parents=True, exist_ok=True)
        body = pickle.dumps(executed)
        with written_whole(self._file(source)) as scratch:
            scratch.write_bytes(f"{key}{hashlib.sha256(body).hexdigest()}\n".encode() + body)
