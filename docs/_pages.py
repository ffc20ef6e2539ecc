"""Shared by the scripts that write the generated parts of the docs."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path

DOCS = Path(__file__).parent
ROOT, IMAGES = DOCS.parent, DOCS / "images"


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    return "\n".join("| " + " | ".join(map(str, row)) + " |" for row in [header, ["---"] * len(header), *rows])


def fill(page: str, name: str, text: str) -> None:
    """Replace what stands between the page's two markers of this name."""
    path = DOCS / page
    marked = re.compile(f"(<!-- {name} -->\n).*?(<!-- end -->)", re.DOTALL)
    new, count = marked.subn(lambda match: f"{match[1]}{text}\n{match[2]}", path.read_text(encoding="utf-8"))
    assert count == 1, f"{page} has no marker {name}"
    path.write_text(new, encoding="utf-8")
