"""Reading a user's text file, however it was saved."""

import codecs
import logging
from pathlib import Path

from ltbfe._errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path, limit_mb: int) -> bytes:
    try:
        with path.open("rb") as file:
            too_big = path.stat().st_size > limit_mb * 10**6
            data = b"" if too_big else file.read(limit_mb * 10**6 + 1)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}.") from None
    if too_big or len(data) > limit_mb * 10**6:
        raise InputError(f"{path}: the file's size is past the limit of {limit_mb} MB.")
    return data


def decode(data: bytes, path: Path) -> str:
    """The text, with \\n for line ends and without byte-order or end-of-file marks."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    head = data[:400]
    if encoding is None and head.count(0) > len(head) / 4:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            raise InputError(f"{path}: the file is damaged: it is not valid {encoding} text.") from None
        # Keys and numbers are ASCII, so a wrong code page can only change free text.
        text = data.decode("cp1252", errors="replace")
        if "\0" not in text:
            logging.getLogger("ltbfe").warning(
                f"{path} is not UTF-8 and was read as Windows-1252. If letters look wrong, save it as UTF-8."
            )
    text = text.replace("\ufeff", "").rstrip("\x1a\0")
    if "\0" in text:
        raise InputError(f"{path}: this is not a text file.")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
