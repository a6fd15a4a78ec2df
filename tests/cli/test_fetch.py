"""`capelin fetch` against a server of our own on loopback, which serves two made-up files."""

import hashlib
import os
import socket
from http.server import BaseHTTPRequestHandler, HTTPServer
from threading import Thread

import pytest

from capelin_lib.cli import main
from capelin_lib.papers import outside

CONTENT = {"first.csv": b"1,2\n" * 5000, "second.csv": b"3,4\n" * 5000}


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.asked.append(self.path)
        name = self.path.rpartition("/")[2]
        body, fault = CONTENT[name], self.server.fault if name == "second.csv" else ""
        if fault and self.server.passing:
            self.server.passing -= 1
            self.server.fault = fault if self.server.passing else ""
        if fault == "dropped":
            return
        self.send_response(fault if isinstance(fault, int) else 200)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write({"wrong hash": body[::-1], "cut": body[:3000]}.get(fault, body))

    def log_message(self, *arguments):
        pass


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    files = {name: ("repo/commit", hashlib.sha256(x).hexdigest()) for name, x in CONTENT.items()}
    monkeypatch.setattr(outside, "FILES", files)
    monkeypatch.setattr(outside, "PAUSES", (0, 0, 0))
    monkeypatch.setenv("CAPELIN_DATA", str(tmp_path / "data"))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    return tmp_path / "data"


@pytest.fixture
def server():
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.asked, server.fault, server.passing = [], "", 0
        thread = Thread(target=server.serve_forever, args=(0.01,))
        thread.start()
        yield server
        server.shutdown()
        thread.join()


def fetch(port):
    return main(["fetch", "--mirror", f"http://127.0.0.1:{port}"])


def held(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_files_are_fetched_once_with_progress(server, folder, capsys):
    assert outside.missing()
    assert fetch(server.server_port) == 0
    out, err = capsys.readouterr()
    assert not out
    assert "100%" in err
    assert held(folder) == CONTENT
    assert outside.missing() == ""
    assert fetch(server.server_port) == 0
    assert server.asked == ["/repo/commit/first.csv", "/repo/commit/second.csv"]


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ("wrong hash", "expected SHA-256"),
        ("cut", "could not download"),
        (404, "404 Client Error"),
        (503, "503 Server Error"),
    ],
)
def test_a_failure_leaves_no_half_file_and_a_retry_finishes(server, folder, capsys, fault, message):
    server.fault = fault
    assert fetch(server.server_port) == 2
    err = capsys.readouterr().err
    assert message in err
    assert "`capelin fetch` again" in err
    assert held(folder) == {"first.csv": CONTENT["first.csv"]}
    server.fault = ""
    assert fetch(server.server_port) == 0
    assert held(folder) == CONTENT


@pytest.mark.parametrize("fault", ["dropped", "cut", 429, 500, 503])
def test_a_passing_fault_is_tried_again(server, folder, fault):
    server.fault, server.passing = fault, 3
    assert fetch(server.server_port) == 0
    assert held(folder) == CONTENT
    assert server.asked.count("/repo/commit/second.csv") == 4


@pytest.mark.parametrize(("fault", "tries"), [(404, 1), ("wrong hash", 1), (503, 4)])
def test_it_gives_up(server, fault, tries):
    server.fault = fault
    assert fetch(server.server_port) == 2
    assert server.asked.count("/repo/commit/second.csv") == tries


@pytest.mark.skipif(os.name != "posix", reason="there are no modes here")
def test_files_get_the_users_usual_permissions(server, folder):
    before = os.umask(0o027)
    try:
        assert fetch(server.server_port) == 0
    finally:
        os.umask(before)
    assert {path.stat().st_mode & 0o777 for path in folder.iterdir()} == {0o640}


def test_a_damaged_file_stays_until_a_good_one_arrives(server, folder):
    folder.mkdir()
    (folder / "second.csv").write_bytes(b"edited")
    server.fault = "cut"
    assert fetch(server.server_port) == 2
    assert held(folder)["second.csv"] == b"edited"
    server.fault = ""
    assert fetch(server.server_port) == 0
    assert held(folder) == CONTENT


def test_no_server(folder, capsys):
    # Bound but not listening: the port is ours, and it refuses connections.
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        assert fetch(closed.getsockname()[1]) == 2
    assert "Check the connection" in capsys.readouterr().err
    assert held(folder) == {}


def test_an_address_without_a_scheme(capsys):
    assert main(["fetch", "--mirror", "127.0.0.1"]) == 2
    assert "must start with" in capsys.readouterr().err
