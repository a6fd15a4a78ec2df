"""The files that the browser's Python is given."""

import hashlib
import json
import os
import zipfile
from functools import partial
from http.server import HTTPServer
from io import BytesIO
from pathlib import Path
from threading import Thread

import pytest

from capelin_lib.book.live import download, runtime
from capelin_lib.book.serve import Handler
from tests.book.live_page import needs_runtime


@pytest.fixture
def release(tmp_path):
    entry = {"file_name": "all.whl", "sha256": hashlib.sha256(b"x").hexdigest(), "depends": []}
    packages = dict.fromkeys(runtime.FROM_PYODIDE, entry)
    lock = {"info": {"version": runtime.VERSION}, "packages": packages}
    (tmp_path / runtime.LOCK).write_text(json.dumps(lock))
    for name in (*runtime.CORE, "all.whl", "unused.whl"):
        (tmp_path / name).write_bytes(b"x")
    return tmp_path


def test_only_the_files_in_use_are_taken_from_a_release(release):
    names = {path.name for path in runtime.pyodide_files(release)}
    assert names == {runtime.LOCK, *runtime.CORE, "all.whl"}


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        (runtime.LOCK, None, "has no readable pyodide-lock.json"),
        (runtime.LOCK, '{"info": {"version": "0.1"}, "packages": {}}', "holds Pyodide 0.1"),
        ("pyodide.asm.wasm", None, "lacks pyodide.asm.wasm"),
        ("all.whl", "y", "all.whl is damaged"),
    ],
)
def test_a_wrong_release_is_refused_by_name(release, name, text, message):
    if text is None:
        (release / name).unlink()
    else:
        (release / name).write_text(text)
    with pytest.raises(ValueError, match=message):
        runtime.pyodide_files(release)


def test_the_sites_wheel_holds_the_code_and_data_that_built_it():
    name, content = next(iter(runtime.archives().items()))
    wheel = zipfile.ZipFile(BytesIO(content))
    assert name.endswith("-py3-none-any.whl")
    for inside, path in {
        "capelin_lib/cohort/walk.py": runtime.PACKAGE / "cohort/walk.py",
        "capelin_lib/_book/data/vpa/paper.toml": runtime.DATA / "vpa/paper.toml",
    }.items():
        assert wheel.read(inside) == path.read_bytes()


@pytest.fixture
def mirror(release, monkeypatch):
    """A made-up release on loopback, whose hashes take the place of the official ones."""
    hashes = {n: hashlib.sha256((release / n).read_bytes()).hexdigest() for n in download.HASHES}
    monkeypatch.setattr(download, "HASHES", hashes)
    monkeypatch.setattr(download, "RETRIES", 0)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with HTTPServer(("127.0.0.1", 0), partial(Handler, directory=release)) as server:
        Thread(target=server.serve_forever, args=(0.01,)).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


def test_a_download_holds_the_files_in_use_and_no_others(release, mirror):
    assert download.main([str(release / "copy"), "--mirror", mirror]) == 0
    assert set((release / "copy").iterdir()) == set(runtime.pyodide_files(release / "copy"))


@pytest.mark.parametrize("name", [runtime.LOCK, "pyodide.asm.wasm", "all.whl"])
@pytest.mark.parametrize("fault", ["SHA256", "404"])
def test_a_changed_or_absent_file_stops_the_download(release, mirror, name, fault, capsys):
    (release / name).write_text("changed") if fault == "SHA256" else (release / name).unlink()
    assert download.main([str(release / "copy"), "--mirror", mirror]) == 1
    assert not (release / "copy" / name).exists()
    said = capsys.readouterr().err.splitlines()[-1]
    assert name in said
    assert fault in said


@needs_runtime
def test_the_pinned_hashes_are_those_of_the_release_that_the_tests_run():
    folder = Path(os.environ["CAPELIN_PYODIDE"])
    names = (runtime.LOCK, *runtime.CORE)
    found = {name: hashlib.sha256((folder / name).read_bytes()).hexdigest() for name in names}
    assert found == download.HASHES
