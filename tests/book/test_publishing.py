import re
import subprocess
import sys
import tomllib

import pytest

import capelin_lib
from capelin_lib import capsex
from capelin_lib.book.build import build
from capelin_lib.papers.paths import CHAPTERS, ROOT


@pytest.mark.parametrize(
    ("schema", "name", "right", "wrong"),
    [
        ("citation-file-format", "CITATION.cff", "authors:", "writers:"),
        ("github-workflows", ".github/workflows/book.yml", "runs-on:", "run-on:"),
        ("github-workflows", ".github/workflows/weekly.yml", "runs-on:", "run-on:"),
    ],
)
def test_the_file_meets_its_schema_and_a_broken_copy_does_not(schema, name, right, wrong, tmp_path):
    def errors(text):
        (tmp_path / "copy.yml").write_text(text, "utf-8")
        command = ["check_jsonschema", "--builtin-schema", schema, tmp_path / "copy.yml"]
        done = subprocess.run([sys.executable, "-m", *command], capture_output=True, text=True)
        return done.stdout + done.stderr if done.returncode else ""

    text = (ROOT / name).read_text("utf-8")
    assert errors(text) == ""
    assert "validation errors" in errors(text.replace(right, wrong))


def test_the_citation_has_the_packages_version():
    version = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["version"]
    assert f"\nversion: {version}\n" in (ROOT / "CITATION.cff").read_text("utf-8")


def test_the_readmes_links_lead_to_files():
    links = re.findall(r"\]\(([^)]+)\)", (ROOT / "README.md").read_text("utf-8"))
    assert len(links) > 10
    assert [link for link in links if not (ROOT / link.partition("#")[0]).exists()] == []


def test_the_python_reference_has_every_public_name():
    page = (CHAPTERS / "reference" / "api.md").read_text("utf-8")
    assert sorted(
        re.findall(r":: (\w+)(?:\(\))?$", page.replace(":: capelin_lib", ""), re.M)
    ) == sorted([*capelin_lib.__all__, *capsex.__all__])


def test_the_sixth_paper_of_the_guide_passes_the_check(checkout):
    page = (CHAPTERS / "reference" / "adding_a_paper.md").read_text("utf-8")
    names = "data/{}/paper.toml data/{}/table_01.csv data/{}/claims.csv chapters/{}/index.py"
    blocks = re.findall(r"```\w+\n(.*?)```", page, re.DOTALL)
    for name, text in zip(names.split(), blocks, strict=True):
        path = checkout.path / name.format("iceland")
        path.parent.mkdir(exist_ok=True)
        path.write_text(text, "utf-8")
    done = checkout.capelin("check", "iceland", "--csv")
    assert done.returncode == 0, done.stderr
    assert done.stdout.count(",match,") == 3


@pytest.mark.parametrize(
    ("option", "message"),
    [({"repository": "owner/name"}, "github.com/OWNER/NAME"), ({"url": "my book"}, "https://")],
)
def test_a_bad_address_is_refused_before_the_build(option, message, tmp_path):
    with pytest.raises(ValueError, match=message):
        build(tmp_path, **option)
    assert not list(tmp_path.iterdir())
