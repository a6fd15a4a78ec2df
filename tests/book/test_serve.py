import subprocess
import sys
from urllib.request import ProxyHandler, build_opener

import pytest

from capelin_lib.book import serve

LIKE_WINDOWS = """
import mimetypes, sys
from capelin_lib.book.serve import main
for suffix in (".js", ".mjs", ".wasm", ".css"):
    mimetypes.add_type("text/plain", suffix)
main([sys.argv[1], "--port", "0"])
"""
TYPES = {
    "a.js": "text/javascript",
    "a.mjs": "text/javascript",
    "a.wasm": "application/wasm",
    "a.css": "text/css",
}


def test_the_types_are_right_whatever_the_system_says(tmp_path):
    for name in ["index.html", *TYPES]:
        (tmp_path / name).write_text("")
    command = [sys.executable, "-c", LIKE_WINDOWS, tmp_path]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            address, found = server.stdout.readline().split()[-1], {}
            assert address.startswith("http://127.0.0.1:")
            for name in TYPES:
                with build_opener(ProxyHandler({})).open(address + name) as response:
                    found[name] = response.headers["Content-Type"]
        finally:
            server.terminate()
    assert found == TYPES


def test_a_folder_with_no_book_is_refused(tmp_path, capsys):
    with pytest.raises(SystemExit):
        serve.main([str(tmp_path)])
    assert "has no index.html" in capsys.readouterr().err
