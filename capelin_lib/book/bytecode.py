"""Python trusts bytecode whose source has kept its size and date. The book must not."""

import marshal
from importlib.util import cache_from_source
from pathlib import Path

HEADER_BYTES = 16


def _is_stale(source: Path, bytecode: bytes) -> bool:
    status = source.stat()
    stamp = (int(status.st_mtime) % 2**32).to_bytes(4, "little")
    if bytecode[8:HEADER_BYTES] != stamp + status.st_size.to_bytes(4, "little"):
        return False  # Python will notice by itself.
    try:
        compiled = compile(source.read_bytes(), source, "exec", dont_inherit=True)
        return bool(marshal.loads(bytecode[HEADER_BYTES:]) != compiled)
    except (SyntaxError, ValueError, EOFError):
        return True


def drop_stale_bytecode(package: Path) -> bool:
    """Delete the bytecode that Python would wrongly run, and say whether there was any."""
    kept = {source: Path(cache_from_source(str(source))) for source in package.rglob("*.py")}
    stale = [path for s, path in kept.items() if path.is_file() and _is_stale(s, path.read_bytes())]
    for path in stale:
        path.unlink(missing_ok=True)
    return bool(stale)
