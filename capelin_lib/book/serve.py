"""Serve a built book to this computer alone: ``python -m capelin_lib.book.serve [FOLDER]``."""

import sys
from argparse import ArgumentParser
from contextlib import suppress
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

#: Windows takes its types from the registry, which may call a script plain text. A browser then
#: refuses to run it.
TYPES = {
    ".css": "text/css",
    ".html": "text/html",
    ".ipynb": "application/json",
    ".js": "text/javascript",
    ".json": "application/json",
    ".mjs": "text/javascript",
    ".png": "image/png",
    ".svg": "image/svg+xml",
    ".wasm": "application/wasm",
}


class Handler(SimpleHTTPRequestHandler):
    """Sends files with the right types, and has the browser look for a rebuilt one."""

    extensions_map = SimpleHTTPRequestHandler.extensions_map | TYPES

    def end_headers(self) -> None:
        """Add our header to each response."""
        self.send_header("Cache-Control", "no-cache")
        super().end_headers()


def main(arguments: list[str]) -> None:
    """Serve until interrupted."""
    parser = ArgumentParser(prog="python -m capelin_lib.book.serve", description=main.__doc__)
    parser.add_argument("folder", nargs="?", default=Path(), type=Path, help="the html folder")
    parser.add_argument("--port", type=int, default=8000)
    options = parser.parse_args(arguments)
    if not (options.folder / "index.html").is_file():
        parser.error(f"{options.folder} has no index.html: name the book's html folder")
    handler = partial(Handler, directory=str(options.folder.absolute()))
    try:
        server = ThreadingHTTPServer(("127.0.0.1", options.port), handler)
    except (OSError, OverflowError) as error:
        parser.error(f"port {options.port} cannot be used ({error}): choose another")
    with server, suppress(KeyboardInterrupt):
        print(f"The book is at http://127.0.0.1:{server.server_port}/", flush=True)
        server.serve_forever()


if __name__ == "__main__":
    main(sys.argv[1:])
