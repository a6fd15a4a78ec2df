"""Where the book's sources are: inside the installed package, or in the checkout around it."""

import tomllib
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
ROOT = PACKAGE / "_book" if (PACKAGE / "_book" / "data").is_dir() else PACKAGE.parent
DATA = ROOT / "data"
CHAPTERS = ROOT / "chapters"


def papers() -> list[str]:
    """Return the keys of the papers, in the order of the book."""
    about = {p.parent.name: tomllib.loads(p.read_text("utf-8")) for p in DATA.glob("*/paper.toml")}
    return sorted(about, key=lambda key: about[key]["order"])


def pages(folder: str = "*") -> list[Path]:
    """Return the notebook sources in one folder of `chapters`, or in all."""
    return sorted(CHAPTERS.glob(f"{folder}/*.py"))


def page_name(source: Path) -> str:
    """Return a page's name within `chapters`, such as ``scam_2j3k/model``."""
    return f"{source.parent.name}/{source.stem}"
