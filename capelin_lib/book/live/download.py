"""Download the part of Pyodide's official release that the pages use, and check every file.

Run ``python -m capelin_lib.book.live.download DIR``.
"""

import json
import sys
from argparse import ArgumentParser
from pathlib import Path

import pooch

from capelin_lib.book.live import runtime

#: The SHA-256 of the release's own files. Its lock file holds that of each package.
HASHES = {
    runtime.LOCK: "9c45b916001a750f4102fc287494f3eab215909c7535c626a20db80fd6333e2c",
    "pyodide.mjs": "04c052c815abb0bf2981fa38c2dfa58e3120ee5288c956df2b2a15e301782c5f",
    "pyodide.asm.js": "6b4c90de5b7172873f04f21884d0e9d2274e305fe32116558fe3e4fbe3618d51",
    "pyodide.asm.wasm": "a50dd1843f805a0b7c45b61037ee0d7b26dfe85efe0e18ef95a34ad24e401f5f",
    "python_stdlib.zip": "16611534726e5d8ac2bd8f926410b2dcb8d6f49aa24913463533b457a2115c16",
}
RETRIES = 2


def download(folder: Path, address: str) -> list[Path]:
    """Fetch each file that is absent or damaged. One with the wrong hash is not kept."""

    def fetched(hashes: dict[str, str]) -> list[Path]:
        files = pooch.Pooch(folder, f"{address.rstrip('/')}/", hashes, retry_if_failed=RETRIES)
        return [Path(files.fetch(name)) for name in hashes]

    core = fetched(HASHES)
    packages = json.loads((folder / runtime.LOCK).read_text("utf-8"))["packages"]
    return core + fetched(runtime.package_hashes(packages))


def main(arguments: list[str]) -> int:
    """Download to the folder that is named."""
    parser = ArgumentParser(prog="python -m capelin_lib.book.live.download")
    parser.add_argument("folder", type=Path, metavar="DIR")
    parser.add_argument("--mirror", default=runtime.OFFICIAL, metavar="URL")
    options = parser.parse_args(arguments)
    try:
        files = download(options.folder, options.mirror)
    except (OSError, ValueError) as error:
        print(f"Could not get Pyodide {runtime.VERSION}: {error}", file=sys.stderr)
        return 1
    print(f"{len(files)} files are in {options.folder}, with the right hashes.", file=sys.stderr)
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
