"""Tables of cases as people save them."""

import datetime
import json

import openpyxl
import pytest
from helpers import job, udl

from ltbfe import InputError
from ltbfe.batch._cases import Plan

CLEAN = "mark,section,length,loads.0.value\nB1,IPE300,5.5,12\nTräger,IPE450,7.25,18.5\n"


def cases(path):
    plan = Plan(job(udl()), path)
    found = [plan.case(position) for position in range(plan.total)]
    jobs = [json.loads(case.job or "null") for case in found]
    return [(c.labels[0], j["section"], j["length"], j["loads"][0]["value"]) for c, j in zip(found, jobs, strict=True)]


EXPECTED = [("B1", "IPE300", 5.5, 12), ("Träger", "IPE450", 7.25, 18.5)]


@pytest.mark.parametrize(
    "data",
    [
        CLEAN.encode(),
        CLEAN.encode("utf-8-sig"),
        CLEAN.replace(",", "\t").encode("utf-16"),
        CLEAN.replace("\n", "\r\n").encode("cp1252"),
        CLEAN.replace(",", ";").replace("5.5", "5,5").replace("7.25", "7,250").replace("18.5", "18,5").encode(),
        ("sep=;\n" + CLEAN.replace(",", ";")).encode(),
        ("Beams, level 2,,\nSection\n\n" + CLEAN.replace("12\n", "12\n,,,\n\n") + "# the end\n").encode(),
        CLEAN.replace("section,length", " SECTION , Length ").replace("IPE300", " ipe 300 ").encode(),
        CLEAN.replace("length", "length [mm]").replace("5.5", "5500").replace("7.25", "7250").encode(),
        CLEAN.replace("length", "Length_cm").replace("5.5", "550").replace("7.25", "7.25 m").encode(),
        CLEAN.replace("5.5", '"5,5"').replace("7.25", '"7,25"').replace("18.5", '"18,5"').encode(),
        (CLEAN + "Total,,12.75,30.5\nchecked on site,,,\n").encode(),
        CLEAN.replace("B1,IPE300,5.5", ",,[cm],kN/m\nB1,IPE300,550").replace("7.25", "７２５").encode(),
    ],
    ids=range(13),
)
def test_csv(data, tmp_path):
    (tmp_path / "a.csv").write_bytes(data)
    assert cases(tmp_path / "a.csv") == EXPECTED


def workbook(path, *rows):
    book = openpyxl.Workbook()
    book.active.append(["Notes"])
    sheet = book.create_sheet("beams")
    for row in rows:
        sheet.append(row)
    book.save(path)
    return book, sheet


def test_xlsx(tmp_path):
    rows = ["Level 2"], [], ["mark", "Section", "length (mm)", "loads.0.value"], ["B1", "IPE300", 5500, 12], []
    workbook(tmp_path / "a.xlsx", *rows, ["Träger", "IPE450", "7250", "18,5"])
    assert cases(tmp_path / "a.xlsx") == EXPECTED


def test_xlsx_percentages_and_merged_cells(tmp_path):
    book, sheet = workbook(tmp_path / "a.xlsx", ["section", "loads.0.to"], ["IPE300", 0.5], [None, 2])
    sheet["B2"].number_format = "0%"
    sheet.merge_cells("A2:A3")
    book.save(tmp_path / "a.xlsx")
    jobs = [json.loads(case.job) for case in Plan(job(udl()), tmp_path / "a.xlsx")]
    assert [(j["section"], j["loads"][0]["to"]) for j in jobs] == [("IPE300", 4), ("IPE300", 2)]


@pytest.mark.parametrize("cell, cause", [("=2*4", "no stored value"), (datetime.date(2020, 5, 7), "is a date")])
def test_xlsx_cells_that_hold_no_number(cell, cause, tmp_path):
    workbook(tmp_path / "a.xlsx", ["section", "length"], ["IPE300", cell])
    with pytest.raises(InputError, match=f"row 2, column 'length'.*{cause}"):
        cases(tmp_path / "a.xlsx")


@pytest.mark.parametrize(
    "text, message",
    [
        ('section,length [mm]\nIPE300,"8,000"', r"row 2, column 'length \[mm\]'.*ambiguous"),
        ("section;length [mm];loads.0.value\nIPE300;8.000;2,5", "row 2, column.*ambiguous"),
        ("section,length\nIPE300,5,5", "row 2, column 3.*Decimal commas"),
        ("section,lenght\nIPE300,5", "column 'lenght'.*did you mean \"length\""),
        ("length,Length [m]\n5,6", "given twice"),
        ("section,length [furlong]\nIPE300,5", "unknown unit"),
        ("a,b\n1,2", "no header row"),
        ("section,length\n", "no row of cases"),
        ('section,note\nIPE300,"a\nIPE400,b\n', "row 2.*never closed"),
    ],
)
def test_what_is_ambiguous_is_refused_with_its_place(text, message, tmp_path):
    (tmp_path / "a.csv").write_text(text)
    with pytest.raises(InputError, match=message):
        cases(tmp_path / "a.csv")
