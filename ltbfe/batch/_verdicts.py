"""A schedule's design check as one table, worst first, and as a workbook."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

from ltbfe._files import replacing
from ltbfe.job import display_of

COLUMNS = (
    "error", "warnings", "solved.section", "solved.length", "design.code", "design.med_kNm", "design.mb_rd_kNm",
    "design.utilisation", "design.passes", "design.note",
)  # fmt: skip
_FILLS = {"FAILS": "F8CBAD", "not solved": "FFE699", "not checked": "FFE699", "passes": "C6E0B4"}  # worst first
_WIDTHS, _FORMATS = (6, 14, 34, 16, 18, 12, 13, 90), {3: "0.0", 4: "0.0", 5: "0.000"}


class Verdicts(NamedTuple):
    header: tuple[str, ...]
    rows: list[tuple[Any, ...]]
    notes: list[str]


def verdicts(records: Iterable[dict[str, Any]], description: dict[str, Any], mark: str) -> Verdicts | None:
    """None unless the cases are a table's, and some have a design code."""
    if not description["reading"]:
        return None
    from ltbfe.analysis import FAILS
    from ltbfe.design import not_checked, verified

    show, rows, codes = display_of(description["job"]), list[tuple[Any, ...]](), dict[str, None]()
    for number, row in enumerate(records, 1):
        passes = row.get("design.passes")
        word = "FAILS" if FAILS in row["warnings"] else "passes" if passes else "not checked"
        moments = [row.get(key) and show.number(row[key], "moment") for key in ("design.med_kNm", "design.mb_rd_kNm")]
        beam = ", ".join(filter(None, (row.get("solved.section"), row.get("solved.length"))))
        remark = row["error"] or " ".join(
            text for text in row["warnings"].splitlines() if not text.startswith(FAILS + " ")
        )
        rows.append(
            (number, str(row.get(mark) or ""), beam, *moments, row.get("design.utilisation"))
            + ("not solved" if row["error"] else word, remark)
        )
        codes |= {row["design.code"]: None} if row.get("design.code") else {}
    if not codes:
        return None
    rows.sort(key=lambda row: (list(_FILLS).index(row[6]), -(row[5] or 0)))
    unit = show.unit("moment")
    header = "row", "mark", "beam", f"moment ({unit})", f"resistance ({unit})", "utilisation", "verdict", "remarks"
    unchecked = "; ".join(dict.fromkeys(item for code in codes for item in not_checked(code)))
    notes = [f"The loads are taken as design loads. Not checked: {unchecked}."]
    return Verdicts(header, rows, notes + [f"{code}: {verified(code)}" for code in codes])


def write_workbook(table: Verdicts, path: Path) -> None:
    from openpyxl import Workbook
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
    from openpyxl.styles import Alignment, Font, PatternFill

    book = Workbook()
    sheet = book.active
    sheet.title, sheet.freeze_panes, sheet.print_title_rows = "Design check", "A2", "1:1"
    for line, row in enumerate([table.header, *table.rows, (), *((note,) for note in table.notes)], 1):
        for column, value in enumerate(row):
            cell = sheet.cell(
                line, column + 1, ILLEGAL_CHARACTERS_RE.sub(" ", value) if isinstance(value, str) else value
            )
            cell.alignment = Alignment(vertical="top", wrap_text=len(row) > 1)
            cell.font, cell.number_format = Font(bold=line == 1), _FORMATS.get(column, "General")
            if isinstance(value, str):
                cell.data_type = "s"  # so that a mark such as =B1 stays text
            if column == 6 and value in _FILLS:
                cell.fill = PatternFill("solid", fgColor=_FILLS[value])
    for letter, width in zip("ABCDEFGH", _WIDTHS, strict=True):
        sheet.column_dimensions[letter].width = width
    sheet.auto_filter.ref = f"A1:H{len(table.rows) + 1}"
    sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    with replacing(path) as scratch:
        book.save(scratch)
