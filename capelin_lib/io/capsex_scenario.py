"""Reading a CAPSEX scenario from a TOML file."""

import codecs
import tomllib
from dataclasses import fields
from pathlib import Path

from capelin_lib.capsex.scenario import Scenario, check_name

FORMAT = 1
MOST_BYTES = 1_000_000


def read_scenario(path: Path) -> Scenario:
    """Return the scenario in a file. An error names the file and the key or line at fault."""
    try:
        with path.open("rb") as file:
            content = file.read(MOST_BYTES + 1)
    except OSError as error:
        raise ValueError(f"cannot read {path}: {error.strerror}") from None
    try:
        return _parse(content)
    except UnicodeDecodeError:
        raise ValueError(f"{path}: a scenario is text, saved as UTF-8") from None
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise ValueError(f"{path} is not valid TOML: {error}") from None
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None


def _parse(content: bytes) -> Scenario:
    if len(content) > MOST_BYTES:
        raise ValueError(f"a scenario has at most {MOST_BYTES:,} bytes")
    # Windows PowerShell writes UTF-16 when the example is sent to a file.
    wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    keys = tomllib.loads(content.decode("utf-16" if wide else "utf-8-sig"))
    if "format" not in keys:
        raise ValueError(f"a scenario must start with the line `format = {FORMAT}`")
    if (found := keys.pop("format")) != FORMAT or isinstance(found, bool):
        raise ValueError(f"format is {found!r}, but this version reads only format {FORMAT}")
    known = [field.name for field in fields(Scenario)]
    for key in keys:
        check_name("key", key, known)
    if isinstance(table := keys.get("parameters"), dict):
        for key in known:
            if key in table:
                raise ValueError(f"{key} belongs above the line [parameters]")
    return Scenario(**keys)
