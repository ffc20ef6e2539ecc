"""Schedules in engineers' own headings give the beams that their rows describe."""

import csv
import json
import random

import openpyxl
import pytest
from helpers import brace, job, plates, point, udl

import ltbfe
from ltbfe.batch import Plan
from ltbfe.job import read_job

HEADINGS = {
    "mark": ["Mark", "Beam mark", "Pos.", "Ref", "ID", "Beam"],
    "section": ["Section", "Size", "Section size", "Profile", "Serial size", "Steel section", "Designation"],
    "span": ["Span", "Length", "Span L", "Beam length", "L"],
    "udl": ["UDL", "Line load", "w", "Factored UDL", "Uniform load, w", "Load", "qEd"],
    "point": ["Point load", "Concentrated load", "Point load P", "P"],
    "at": ["at", "Point load at", "Point load position", "a", "Distance from left"],
    "height": ["Load position", "Load height", "Load level", "Load applied at"][:3],
    "supports": ["Supports", "End conditions", "Support type", "Boundary conditions"],
    "braces": ["Braces at", "Brace positions", "Lateral restraints at"],
    "lb": ["Lb", "Unbraced length", "Unbraced length Lb", "Brace spacing"],
    "grade": ["Grade", "Steel grade", "Material"],
    "fy": ["Fy", "Yield strength", "Yield stress fy"],
    "h": ["h", "Depth", "Overall depth"],
    "b": ["b", "bf", "Flange width"],
    "tf": ["tf", "Flange thickness"],
    "tw": ["tw", "Web thickness"],
}
# For each system: units, and how many of each make the job's own.
UNITS = {
    "along": {"si": {"m": 1, "mm": 1e3, "cm": 100}, "us": {"ft": 1 / 0.3048, "in": 1 / 0.0254}},
    "size": {"si": {"mm": 1, "cm": 0.1}, "us": {"in": 1 / 25.4}},
    "udl": {
        "si": {"kN/m": 1, "N/mm": 1, "N/m": 1e3},
        "us": {"klf": 0.06852176586, "k/ft": 0.06852176586, "plf": 68.52176586},
    },
    "point": {"si": {"kN": 1, "N": 1e3}, "us": {"kips": 0.2248089431, "k": 0.2248089431, "lbs": 224.8089431}},
    "fy": {"si": {"MPa": 1, "N/mm²": 1}, "us": {"ksi": 0.1450377377}},
}
KINDS = dict.fromkeys(("span", "at", "braces", "lb"), "along") | dict.fromkeys(("h", "b", "tf", "tw"), "size")
SPELLINGS = {
    "top": ["Top flange", "top", "TOP", "Top of steel"],
    "bottom": ["Bottom flange", "bottom", "Soffit"],
    "shear_centre": ["Shear centre", "shear center"],
    "fork": ["Simply supported", "pinned", "Pinned-Pinned", "SS"],
    "clamped": ["Fixed", "fixed-fixed", "Built-in"],
    "cantilever": ["Cantilever", "fixed/free"],
    ("clamped", "fork"): ["Propped cantilever", "Fixed - Pinned"],
    "IPE300": ["IPE 300", "ipe300"],
    "HEB240": ["HE 240 B", "HEB 240"],
    "UB457x191x67": ["457x191x67 UB", "457 x 191 UB 67", "UKB 457×191×67"],
    "W14x30": ["W14X30", "W 14x30"],
    "S355": ["S355", "S 355 JR"],
    "A992": ["A992", "ASTM A992"],
}


def random_beam(rng, columns):
    """A row's values in the job's own units, and the same beam as a job."""
    length = rng.choice([4, 5.5, 6, 7.25, 9])
    row = {
        "span": length,
        "udl": rng.choice([5, 12.5, 20]),
        "point": rng.choice([10, 42.5]),
        "at": length * rng.choice([0.2, 0.5]),
    }
    row |= {"height": rng.choice(["top", "bottom", "shear_centre"]), "fy": rng.choice([275, 345])}
    row |= {
        "supports": rng.choice(["fork", "clamped", "cantilever", ("clamped", "fork")]),
        "grade": rng.choice(["S355", "A992"]),
    }
    row |= {
        "section": rng.choice(["IPE300", "HEB240", "UB457x191x67", "W14x30"]),
        **plates(rng.choice([350, 480]), 9, 180, 14),
    }
    row |= {"lb": length / rng.choice([1, 2, 2.5]), "braces": rng.choice([[], [2], [1.5, 3]])}
    row = {name: value for name, value in row.items() if name in columns}
    height = row.get("height", "top")
    loads = [udl(row["udl"], height)] if "udl" in row else []
    loads += [point(row["at"], row["point"], height)] if "point" in row else []
    places = row.get("braces", [n * row["lb"] for n in (1, 2) if n * row["lb"] < length] if "lb" in row else [])
    section = row.get("section") or {key: row[key] for key in ("h", "b", "tf", "tw")}
    keys = {
        "supports": row.get("supports", "fork"),
        "material": {key: row[key] for key in ("grade", "fy") if key in row},
    }
    return row, job(*loads, section=section, length=length, restraints=[brace(x) for x in places], **keys)


def write_schedule(rng, path):
    system, comma = rng.choice(["si", "us"]), rng.random() < 0.3
    columns = ["mark", "span", *rng.choice([["section"], ["section"], ["h", "b", "tf", "tw"]])]
    columns += rng.choice([["udl"], ["point", "at"], ["udl", "point", "at"]])
    for options in (["height"], ["supports"], ["braces", "lb"], ["grade", "fy"]):
        columns += rng.sample(options, rng.randint(0, 1))
    rng.shuffle(columns)
    units = {c: rng.choice(list(UNITS[KINDS.get(c, c)][system].items())) for c in columns if KINDS.get(c, c) in UNITS}
    in_cells = {column for column in units if rng.random() < 0.2}
    style = rng.choice(["{} ({})", "{} [{}]", "{} {}", "{}, {}", "{}\n({})", None])  # None: units in a row of their own

    def heading(column):
        text = rng.choice([str, str.upper, str.lower])(rng.choice(HEADINGS[column]))
        return style.format(text, units[column][0]) if style and column in units.keys() - in_cells else text

    def cell(column, value):
        if isinstance(value, list):
            return "; ".join(cell(column, place) for place in value)
        if column not in units:
            return rng.choice(SPELLINGS.get(value, [value]))
        number = f"{value * units[column][1]:.9f}".rstrip("0").replace(".", "," if comma else ".") + "00"
        number += "0" * (len(number.replace(",", ".").split(".")[1]) == 3)  # or it would look like thousands
        return number + f" {units[column][0]}" * (column in in_cells)

    rows, jobs, above = [["Roof beams"], [], list(map(heading, columns))], [], {}
    if not style and units.keys() - in_cells:
        rows.append([units[column][0] if column in units.keys() - in_cells else "" for column in columns])
    for number in range(4):
        row, keys = random_beam(rng, columns)
        same = {c for c in ("section", "span", "supports", "grade", "height") if c in row and above.get(c) == row[c]}
        rows += [[f"Level {number}"]] * (rng.random() < 0.3)
        rows.append([f"B{number}" if c == "mark" else "" if c in same else cell(c, row[c]) for c in columns])
        jobs, above = [*jobs, keys], row
    if path.suffix == ".xlsx":
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        book.save(path)
    else:
        with path.open("w", encoding="utf-8", newline="") as file:
            csv.writer(file, delimiter=";" if comma else rng.choice(",\t")).writerows(rows)
    return jobs


def rounded(keys):
    data = read_job(keys).to_dict() | {"title": "", "display_units": ""}
    return json.loads(json.dumps(data), parse_float=lambda text: float(f"{float(text):.6g}"))


@pytest.mark.parametrize("seed", range(200))
def test_a_random_schedule_gives_the_same_beams_as_jobs(seed, tmp_path):
    path = tmp_path / ("a.xlsx" if seed % 4 == 0 else "a.csv")
    jobs = write_schedule(random.Random(seed), path)
    plan = Plan(job(udl(height="top")), path)
    cases = [plan.case(position) for position in range(plan.total)]
    assert [(case.error, case.warnings) for case in cases] + plan.warnings == [("", ())] * 4
    assert [rounded(json.loads(case.job)) for case in cases] == list(map(rounded, jobs))
    if seed % 20 == 0:
        assert ltbfe.solve(json.loads(cases[0].job)).load_factor == pytest.approx(
            ltbfe.solve(jobs[0]).load_factor, rel=1e-5
        )


def first_case(text, tmp_path, **keys):
    (tmp_path / "a.csv").write_text(text, encoding="utf-8")
    plan = Plan(job(udl(height="top"), **keys), tmp_path / "a.csv")
    return plan, plan.case(0)


def test_columns_maps_other_headings(tmp_path):
    columns = {"Spannweite": "length", "G": "udl", "Q": "line load", "Kosten": "keep", "Netz": "model.mesh"}
    plan, case = first_case("Spannweite (mm),G,Q,Kosten,Netz\n6000,3,4,120,coarse\n", tmp_path, columns=columns)
    assert rounded(json.loads(case.job)) == rounded(
        job(udl(3, "top"), udl(4, "top"), length=6, model={"mesh": "coarse"})
    )
    assert plan.warnings == []


def test_a_rounded_spacing_puts_no_brace_beside_the_support(tmp_path):
    assert len(json.loads(first_case("Span,Lb\n20,6.66\n", tmp_path)[1].job)["restraints"]) == 2


@pytest.mark.parametrize(
    "text, message",
    [
        ("Span (m),Braces\n8,2", "places or counts"),
        ('Span (m),UDL,Braces at\n8,2.5,"3,6"', "one place or two"),
        ("Span (m),UDL (kN)\n8,100", "wrong unit"),
        ("Span (m),UDL (t/m)\n8,1", "unknown unit"),
        ("Span (m),Length (m)\n8,9", "given twice"),
        ("Span (m),Lb (m)\n8,9", "longer than the beam"),
        ("Section,h,b\nIPE300,500,200", "is not the 300 mm of IPE300"),
    ],
)
def test_what_cannot_be_read_one_way_is_refused(text, message, tmp_path):
    try:
        error = first_case(text, tmp_path)[1].error
    except ltbfe.InputError as refusal:
        error = str(refusal)
    assert message in error


@pytest.mark.parametrize(
    "text, message",
    [
        ("Span (m),Load (kN)\n8,100", "'Load (kN)' looks like input"),
        ("Span (m),Spannweite\n8,7", "'Spannweite' looks like input"),
        ("Span (m),Notch\n8,yes", "'Notch' looks like input"),
        ("Span (m),Point load (kN)\n8,20", "has no place"),
        ("Size,Span\nW14x30,20", "state no unit"),
        ("Size,Span（m）\nIPE300,n/a", "gives no span"),
    ],
)
def test_a_guess_is_a_warning(text, message, tmp_path):
    plan, case = first_case(text, tmp_path)
    assert message in " ".join([*plan.warnings, *case.warnings])
