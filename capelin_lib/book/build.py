"""Execute the chapters and write the HTML book."""

import os
import re
import shutil
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

from filelock import FileLock
from jupyter_book.sphinx import build_sphinx

from capelin_lib.book import provenance, staging
from capelin_lib.book.bytecode import drop_stale_bytecode
from capelin_lib.book.cache import contents, digest, surroundings
from capelin_lib.book.live import runtime
from capelin_lib.papers.paths import CHAPTERS, PACKAGE, ROOT


def _sphinx(work: Path, settings: dict[str, object]) -> Path:
    """Write every page from ``work/source`` to a new folder, and return it.

    Parsed pages are reused only from a build that ended without a warning, with the same settings.
    """
    shared = [ROOT / "_config.yml", ROOT / "_toc.yml", CHAPTERS / "references.bib"]
    key, stamp = digest(surroundings(), contents(shared), settings), work / "parsed-with"
    current = stamp.exists() and stamp.read_text() == key
    stamp.unlink(missing_ok=True)
    for name in ["html"] if current else ["html", ".doctrees", "jupyter_execute"]:
        shutil.rmtree(work / name, ignore_errors=True)
    failure = build_sphinx(
        work / "source",
        work / "html",
        noconfig=True,
        path_config=ROOT / "_config.yml",
        confoverrides=settings
        | {"external_toc_path": str(ROOT / "_toc.yml"), "latex_individualpages": False},
        force_all=True,
        quiet=True,
        warningiserror=True,
        keep_going=True,
        jobs=min(4, os.cpu_count() or 1),
    )
    if failure:
        raise ValueError("the book did not build: see the warnings and errors above")
    stamp.write_text(key)
    return work / "html"


def build(
    out: Path,
    repository: str = "",
    url: str = "",
    pyodide: Path | None = None,
    outputs: Path | None = None,
) -> Path:
    """Write the book to ``out/html``, with warnings as errors, and return its front page.

    An earlier book there is replaced only once the new one is whole. A GitHub `repository` adds
    the Binder and Colab buttons, and the `url` of the published book goes into its citation.
    A `pyodide` folder is copied into the site, so that live cells need no other host.
    The pages' `outputs` are cached in ``out/.cache/pages``, unless another folder is given.
    """
    if drop_stale_bytecode(PACKAGE):
        # This process has already loaded the old code.
        with ProcessPoolExecutor(1, get_context("spawn")) as pool:
            return pool.submit(build, out, repository, url, pyodide, outputs).result()
    repository = repository.rstrip("/").removesuffix(".git")
    if repository and not re.fullmatch(r"https://github\.com/[\w.-]+/[\w.-]+", repository):
        raise ValueError(f"the repository must be https://github.com/OWNER/NAME, not {repository}")
    if url and not re.fullmatch(r"https?://[^\s<>]+", url):
        raise ValueError(f"the book's address must start with https://, and have no spaces: {url}")
    copied = [str(path) for path in runtime.pyodide_files(pyodide.resolve())] if pyodide else []
    site = out.resolve() / "html"
    if site.exists() and any(site.iterdir()) and not (site / ".buildinfo").exists():
        raise ValueError(f"{site} holds files that are not a built book: choose another folder")
    work, url = site.parent / ".cache", url and url.rstrip("/") + "/"
    work.mkdir(parents=True, exist_ok=True)
    with FileLock(work / "lock"):
        executed = staging.notebooks(outputs or work / "pages")
        staging.stage(work / "source", executed, provenance.substitutions(url))
        built = _sphinx(
            work, {"capelin_repository": repository, "html_baseurl": url, "capelin_pyodide": copied}
        )
        if site.exists():
            shutil.rmtree(site)
        built.rename(site)
    return site / "index.html"
