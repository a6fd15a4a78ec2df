"""The files that the browser's Python is given."""

import hashlib
import json
import zipfile
from io import BytesIO

import pytest

from capelin_lib.book.live import runtime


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
