"""Keeping a folder of results consistent: nothing in it is overwritten or left stale without a word."""

import hashlib
import logging
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from ltbfe._errors import InputError

_LOG = logging.getLogger("ltbfe")
_VIEWS = (".png", ".gif", ".html", ".pdf", ".svg")


def protect(inputs: Iterable[Path], outputs: Iterable[Path]) -> None:
    """Refuse to write over an input."""
    for output in (path for path in outputs if path.exists()):
        if any(source.exists() and output.samefile(source) for source in inputs):
            raise InputError(f"{output}: it is this run's input, and would be overwritten. Write to another place.")


def _fingerprint(path: Path) -> bytes | None:
    if not path.is_file():
        return None
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").digest()


@contextmanager
def renewing(record: Path, derived: Iterable[str]) -> Iterator[None]:
    """If the block changes the file `record`, remove the files beside it that were made from the old one.

    `derived` has their names as glob patterns. Pictures and pages under other names are the user's, and are only named.
    """
    before = _fingerprint(record)
    yield
    if before is None or before == _fingerprint(record):
        return
    stale = sorted({path for pattern in derived for path in record.parent.glob(pattern)})
    for path in stale:
        path.unlink()
    if stale:
        _LOG.info(f"Removed {', '.join(path.name for path in stale)}, which showed the earlier results.")
    if others := sorted(path.name for path in record.parent.iterdir() if path.suffix.lower() in _VIEWS):
        _LOG.warning(f"{record.parent} also holds {', '.join(others[:8])}, from before these results.")
