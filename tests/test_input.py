"""Job files as people save them, and jobs that are wrong."""

import copy
import json
import math
import time

import pytest
from helpers import JOBS, brace, job, plates, point, solve, udl
from hypothesis import given, settings
from hypothesis import strategies as st

import ltbfe
from ltbfe.job import read_job, read_keys, with_changes
from ltbfe.job.units import DENSITY, FORCE, LINE_LOAD, MOMENT, SIZE, SPAN, STRESS, convert

TOML = 'title = "Träger"\nsection = "IPE500"\nlength = 8.5\nloads = [{ type = "udl", value = 10, height = "top" }]\n'
CLEAN = read_job(job(udl(height="top"), length=8.5, title="Träger"))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(encoding, newline, tmp_path):
    for name, text in (("a.toml", TOML), ("a.json", json.dumps(CLEAN.to_dict(), indent=1, ensure_ascii=False))):
        (tmp_path / name).write_bytes(text.replace("\n", newline).encode(encoding))
        assert read_job(tmp_path / name) == CLEAN


def test_letter_case_and_stray_spaces():
    loads = [{"TYPE ": " UDL", "Value": "10,0 kN/m", "height": "Top "}]
    assert read_job({" Section": "ipe 500", "LENGTH": "8 500 mm", "Loads": loads, "title": "Träger"}) == CLEAN


@pytest.mark.parametrize(
    "text, kind, expected",
    [
        ("1.2 kip/ft", LINE_LOAD, 17.51268), ("3 N/mm", LINE_LOAD, 3), ("2 klf", LINE_LOAD, 29.18781),
        ("10 kip-ft", MOMENT, 13.55818), ("5 kN·m", MOMENT, 5), ("5e6 Nmm", MOMENT, 5), ("1 kip", FORCE, 4.448222),
        ("29000 ksi", STRESS, 199948), ("21000 kN/cm²", STRESS, 210000), ("12 ft", SPAN, 3.6576),
        ("0.5 m", SIZE, 500), ("1,234.5 mm", SIZE, 1234.5), ("490 lb/ft3", DENSITY, 7849.05),
    ],
)  # fmt: skip
def test_quantities_have_their_defined_sizes(text, kind, expected):
    assert convert(text, kind) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("path", sorted(JOBS.glob("*.toml")), ids=lambda path: path.stem)
def test_a_job_reads_back_from_its_own_dict(path):
    first = read_job(path)
    assert read_job(json.loads(json.dumps(first.to_dict()))).to_dict() == first.to_dict()


@pytest.mark.parametrize(
    "key, value, message",
    [
        ("lenght", 8, 'lenght: unknown key. Did you mean "length"'),
        ("section", "IPE501", 'section: unknown section .* Did you mean "IPE500"'),
        ("section", plates(30, 10, 200, 16), "section.h: .* no web"),
        ("section", plates(500, 10, 8, 2), "section.b: .* wider than the web"),
        ("section", plates(500, 10, 200, 16, r=120), "section.r: .* do not fit"),
        ("section", plates(500, -10, 200, 16), "section.tw: must be positive"),
        ("section", plates(0.5, 0.01, 0.2, 0.016), "section: .* looks like metres"),
        ("section", {"h": 500, "b": 200, "tf": 16}, "section.tw: is missing"),
        ("length", 8000, 'length: .* write "8000 mm"'),
        ("length", "8 kN", "length: wrong unit"),
        ("length", "8,000 mm", "length: .* ambiguous"),
        ("length", math.nan, "length: .* out of range"),
        ("length", True, "length: needs a length"),
        ("loads", [], "loads: there is no load"),
        ("loads", [point(9)], "loads.0.at: 9 is off the beam"),
        ("loads", [point(0)], "loads: .* straight into the supports"),
        ("loads", [udl(0)], "loads: they are zero"),
        ("loads", [udl(constant=True)], "loads: every load is constant"),
        ("loads.0.type", "ud", 'loads.0.type: .* Did you mean "udl"'),
        ("loads", [udl(height="topp")], 'loads.0.height: .* Did you mean "top"'),
        ("loads", [udl()] * 501, "loads: .* limit of 500"),
        ("supports", "frok", 'supports: .* Did you mean "fork"'),
        ("restraints", [{"at": 4, "springs": {"twist": "3 kN/m"}}], "restraints.0.springs.twist: wrong unit"),
        ("stiffeners", [{"at": 4, "t": 10, "width": 200}], "stiffeners.0.width: .* past the flange tips"),
        ("material", {"E": 210, "G": 81000}, "material.G: .* units mixed"),
        ("design", {"code": "EC3"}, "material.fy: is missing"),
        ("model.modes", 10**6, "model.modes: .* limit of 100"),
        ("model.elements", 100_000, "model.max_dofs: .* unknowns, past the limit"),
        ("format", 2, "format: .* reads format 1"),
    ],
)
def test_bad_input_names_the_key_and_the_cause(key, value, message):
    with pytest.raises(ltbfe.InputError, match=f"^{message}"):
        ltbfe.solve(with_changes(job(), [(key, value)]))


@pytest.mark.parametrize(
    "name, content, message",
    [
        ("a.toml", b"length = 8,5", "not valid TOML.*line 1"),
        ("a.json", b'{"length": 8, "length": 9}', "given twice"),
        ("a.json", b"[" * 10**5, "not valid JSON"),
        ("a.toml", b"\x89PNG\0\1\2\3\4\5\6\7", "not a text file"),
        ("a.toml", b" " * 6_000_000, "limit of 5 MB"),
    ],
    ids=["comma", "twice", "deep", "binary", "large"],
)
def test_a_bad_file(name, content, message, tmp_path):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(ltbfe.InputError, match=message):
        read_job(tmp_path / name)


@pytest.mark.parametrize(
    "keys, warning",
    [
        ({"material": {"E": 210}}, "GPa"),
        ({"material": {"E": 210e9}}, "Pa or psi"),
        ({"length": 0.9}, "shorter than twice the depth"),
        ({"section": plates(1.2, 0.02, 0.4, 0.03), "length": 0.03}, "If you meant metres"),
    ],
)
def test_plausible_slips_get_a_warning(keys, warning):
    assert warning in solve(**keys).warnings[0]


def test_jobs_and_results_are_immutable():
    result = ltbfe.solve(frozen := ltbfe.Job(**job()))
    with pytest.raises(ValueError, match="frozen"):
        frozen.length = 3
    with pytest.raises(AttributeError):
        result.mcr_kNm = 1
    with pytest.raises(TypeError):
        result.section["A_mm2"] = 1
    with pytest.raises(ValueError, match="read-only"):
        result.shape()[0] = 1
    result.to_dict()["modes"].clear()
    assert len(result.modes) == 1
    assert (
        {key: getattr(result, key) for key in result.to_dict()} == result.to_dict() == copy.deepcopy(result).to_dict()
    )


def places(value, path=()):
    yield path
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from places(item, (*path, key))


HEAVY = ("cellular", "castellated", "service_hole")
BASES = [read_keys(path) for path in sorted(JOBS.glob("*.toml")) if path.stem not in HEAVY]
BASES += [
    job(point(1), length=2.5, openings=[{"shape": "rectangle", "at": 1, "length": 300, "depth": 200, "radius": 20}]),
    job(
        udl([1, 2], 80, **{"from": 1, "to": 5}),
        restraints=[brace(3)],
        material={"E": 2e5, "nu": 0.3, "G": 8e4, "fy": 300},
    ),
]
NUMBERS = [0, -1, 1, 2, 0.5, 1e-3, 1e-12, 1e-300, 100, 1e4, 1e14, 1e300, 10**400, math.nan, math.inf, -math.inf]
OTHERS = [
    None,
    True,
    "",
    "x",
    "50%",
    "-5%",
    "1e999 mm",
    "3 kN",
    "top",
    "\0",
    [],
    [[]],
    [1, 2],
    {},
    {"a": 1},
    {1: 2},
    b"8",
]


@st.composite
def mutated_jobs(draw):
    keys = copy.deepcopy(draw(st.sampled_from(BASES)))
    for _ in range(draw(st.integers(1, 3))):
        *path, last = draw(st.sampled_from(list(places(keys))[1:]))
        parent = keys
        for key in path:
            parent = parent[key]
        if type(parent[last]) in (int, float) and abs(parent[last]) < 1e20 and draw(st.integers(0, 3)):
            parent[last] *= draw(st.sampled_from([-1, 1e-3, 0.1, 0.3, 0.9, 1.0001, 1.5, 4, 30, 1e3]))
        else:
            parent[last] = copy.deepcopy(draw(st.sampled_from(NUMBERS + OTHERS)))
    return keys


@settings(max_examples=150)
@given(mutated_jobs())
def test_any_job_ends_in_a_finite_result_or_a_clear_error(keys):
    resource = pytest.importorskip("resource")
    if isinstance(keys.setdefault("model", {}), dict):
        keys["model"]["max_dofs"] = 40_000
    start, before = time.process_time(), resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    try:
        result = ltbfe.solve(keys)
        json.dumps(result.to_dict(), allow_nan=False)
        assert result.load_factor > 0
        assert abs(result.shape()).max() <= 1 + 1e-9
    except ltbfe.LtbfeError as error:
        assert 15 < len(str(error)) < 500
        assert "\n" not in str(error)
    # Caps that only a runaway would meet.
    assert time.process_time() - start < 60
    assert resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before < 2 * 10**9 / (1 if before > 10**7 else 1024)
