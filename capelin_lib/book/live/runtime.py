"""The files that the browser's Python needs: Pyodide, our own wheel, and a few pure packages."""

import hashlib
import json
import zipfile
from base64 import urlsafe_b64encode
from importlib.metadata import distribution, version
from io import BytesIO
from pathlib import Path
from typing import Any

from capelin_lib.book.cache import files_in
from capelin_lib.papers.paths import DATA, PACKAGE, pages

VERSION = "0.27.7"
HOST = "cdn.jsdelivr.net"
OFFICIAL = f"https://{HOST}/pyodide/v{VERSION}/full/"
#: The size of the files that `pyodide_files` lists, before any compression by their server.
PYODIDE_BYTES = 55_048_601

CORE = ("pyodide.mjs", "pyodide.asm.js", "pyodide.asm.wasm", "python_stdlib.zip")
LOCK = "pyodide-lock.json"
FROM_PYODIDE = ("numpy", "scipy", "pandas", "matplotlib", "ipython")
#: These are pure Python, so the site carries the versions that built it.
FROM_THE_SITE = ("charset-normalizer", "et_xmlfile", "openpyxl", "platformdirs", "tqdm")


def package_hashes(packages: dict[str, Any]) -> dict[str, str]:
    """Return the SHA-256 of each package file that the pages need, from those in a lock file."""
    hashes, wanted = {}, list(FROM_PYODIDE)
    for name in wanted:
        entry = packages[name.lower().replace("_", "-")]
        hashes[entry["file_name"]] = entry["sha256"]
        wanted += [needed for needed in entry["depends"] if needed not in wanted]
    return hashes


def pyodide_files(folder: Path) -> list[Path]:
    """Return the files of a Pyodide release that the pages use, after checking them."""
    advice = f"Unpack pyodide-{VERSION}.tar.bz2, and name the folder that holds {LOCK}"
    try:
        lock = json.loads((folder / LOCK).read_text("utf-8"))
        found, packages = lock["info"]["version"], lock["packages"]
    except (OSError, ValueError, KeyError, TypeError):
        raise ValueError(f"{folder} has no readable {LOCK}. {advice}") from None
    if found != VERSION:
        raise ValueError(f"{folder} holds Pyodide {found}, and the pages need {VERSION}. {advice}")
    hashes = dict.fromkeys((LOCK, *CORE), "") | package_hashes(packages)
    for name, expected in hashes.items():
        if not (folder / name).is_file():
            raise ValueError(f"{folder} lacks {name}. {advice}")
        if expected and hashlib.sha256((folder / name).read_bytes()).hexdigest() != expected:
            raise ValueError(f"{folder / name} is damaged: its SHA-256 is not the one in {LOCK}")
    return [folder / name for name in hashes]


def _zipped(files: dict[str, bytes]) -> bytes:
    archive = BytesIO()
    with zipfile.ZipFile(archive, "w") as target:
        for name, content in sorted(files.items()):
            # With no dates, the same files make the same archive.
            target.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return archive.getvalue()


def _wheel() -> tuple[str, bytes]:
    """Pack the running library. An installed copy has no project to give to a build backend."""
    name = f"capelin_lib-{version('capelin-lib')}"
    files = {f"capelin_lib/{p.relative_to(PACKAGE).as_posix()}": p for p in files_in(PACKAGE)}
    for path in [*files_in(DATA), *pages()]:
        files[f"capelin_lib/_book/{path.relative_to(DATA.parent).as_posix()}"] = path
    contents = {inside: path.read_bytes() for inside, path in files.items()}
    about = {
        "METADATA": distribution("capelin-lib").read_text("METADATA") or "",
        "WHEEL": "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
    }
    contents |= {f"{name}.dist-info/{file}": text.encode() for file, text in about.items()}
    record = f"{name}.dist-info/RECORD"
    lines = []
    for inside, content in sorted(contents.items()):
        hashed = urlsafe_b64encode(hashlib.sha256(content).digest()).decode().rstrip("=")
        lines.append(f"{inside},sha256={hashed},{len(content)}\n")
    contents[record] = f"{''.join(lines)}{record},,\n".encode()
    return f"{name}-py3-none-any.whl", _zipped(contents)


def archives() -> dict[str, bytes]:
    """Return what the site must serve, by path. A path holds a hash, so no cache can be stale."""
    pure = {
        file.as_posix(): file.read_binary()
        for name in FROM_THE_SITE
        for file in distribution(name).files or ()
        if file.parts[0] != ".."
        and file.suffix not in (".pyc", ".so", ".pyd")
        and file.name not in ("RECORD", "INSTALLER", "direct_url.json")
    }
    made = [_wheel(), ("dependencies.zip", _zipped(pure))]
    return {f"{hashlib.sha256(content).hexdigest()[:12]}/{name}": content for name, content in made}
