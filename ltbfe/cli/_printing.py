"""Text for a terminal of any width and any code page."""

import codecs
import shutil
import sys
import textwrap
import unicodedata
from collections.abc import Sequence

_WIDEST_TEXT, _GAP = 110, 2
_PLAIN = {"·": "*", "−": "-", "≤": "<=", "≥": ">=", "√": "sqrt", "×": "x", "λ": "lambda", "°": " deg"}
_ALARMING = {"HIGH", "NEW", "FAILS"}


def _spelt_out(error: UnicodeError) -> tuple[str, int]:
    """Stands in for letters that the terminal's code page lacks: "chi" for χ, and "4" for ⁴."""
    assert isinstance(error, UnicodeEncodeError)

    def plain(letter: str) -> str:
        name = unicodedata.name(letter, "")
        greek = name.split()[-1].lower() if name.startswith("GREEK") else ""
        return (
            _PLAIN.get(letter)
            or greek
            or unicodedata.normalize("NFKD", letter).encode("ascii", "ignore").decode()
            or "?"
        )

    return "".join(map(plain, error.object[error.start : error.end])), error.end


codecs.register_error("ltbfe", _spelt_out)


def prepare_streams() -> None:
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="ltbfe")


def _printable(text: str) -> str:
    encoding = sys.stdout.encoding or "utf-8"
    return "".join(c if c.isprintable() else " " for c in text).encode(encoding, "ltbfe").decode(encoding)


def _width() -> int:
    return max(shutil.get_terminal_size((160, 24)).columns, 40)


def _emphasised(text: str, alarming: bool) -> str:
    return f"\x1b[31m{text}\x1b[0m" if alarming and sys.stdout.isatty() else text


def paragraph(text: str, alarming: bool = False) -> None:
    print(_emphasised(textwrap.fill(text, min(_width(), _WIDEST_TEXT), subsequent_indent="  "), alarming))


def print_table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    """Columns of numbers are set to the right and never broken. Text in the last column is wrapped.

    A table that is still too wide is printed in parts, each with the first column.
    """
    lines = [list(map(_printable, line)) for line in [header, *rows] if any(line)]
    count = len(lines[0])
    widths = [max(len(line[index]) for line in lines) for index in range(count)]
    numeric = [index > 0 and all(row[index].strip("+-%.,0123456789e") == "" for row in rows) for index in range(count)]
    needed = [*widths[:-1], widths[-1] if numeric[-1] else min(widths[-1], 24)]
    parts: list[list[int]] = [[0]]
    for index in (index for index in range(1, count) if widths[index]):
        if len(parts[-1]) > 1 and sum(needed[i] + _GAP for i in parts[-1]) + needed[index] > _width():
            parts.append([0])
        parts[-1].append(index)
    for number, part in enumerate(parts):
        print(end="\n" * bool(number))
        for line in lines:
            *cells, last = (line[i].rjust(widths[i]) if numeric[i] else line[i].ljust(widths[i]) for i in part)
            start = "".join(cell + " " * _GAP for cell in cells)
            pieces = [last] if numeric[part[-1]] else textwrap.wrap(last, max(_width() - len(start), 24))
            print(_emphasised((start + f"\n{' ' * len(start)}".join(pieces)).rstrip(), bool(_ALARMING & set(line))))
