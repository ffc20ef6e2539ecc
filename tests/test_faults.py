"""Inputs that once gave a wrong answer without a word, one of each kind. The files are in faults/."""

import json
import logging
import subprocess
import sys
import time

import numpy as np
import pandas as pd
import pytest
from helpers import JOBS, ROOT, brace, cli, job, moments, plates, point, solve, udl
from PIL import Image

import ltbfe
from ltbfe.cli import _progress
from ltbfe.job import read_job, read_keys
from ltbfe.output.plots import diagrams
from ltbfe.shell import Material, PlateMesh, analyse

FAULTS, BASE = ROOT / "tests/faults", JOBS / "ipe500.toml"
TOP = {"height": "top"}
SCHEDULES = {
    "uk": [
        job(udl(25, **TOP), section="UB457x191x67", length=12),
        job(udl(18, **TOP), section="UB406x178x54", length=4.5),
        job(udl(9, "bottom"), section="UB305x165x40", length=10),
    ],
    "us": [
        job(udl("1.2 kip/ft", **TOP), section="W14x30", length="20.5 ft"),
        job(udl("0.4 kip/ft", **TOP), section="W8x10", length="20 ft", restraints=[brace("10 ft")]),
    ],
    "eu": [
        job(point(5, 20, **TOP), section="IPE300", length=5, supports="cantilever"),
        job(point(3, 80, **TOP), section="IPE450", length=9, restraints=[brace(3), brace(6)]),
    ],
    "plates": [
        job(udl(5, **TOP), section=plates(300, 6, 120, 8)),
        job(udl(40, **TOP), section=plates(900, 10, 300, 25)),
    ],
}


def words(done):
    return " ".join((done.stdout + done.stderr).split())


def has_warning_strip(path):
    """Whether the foot of the picture has text in the warnings' colour."""
    picture = np.asarray(Image.open(path).convert("RGB"), dtype=int)
    return np.sum(np.abs(picture[-len(picture) // 8 :] - [179, 71, 0]).max(axis=-1) < 45) > 100


@pytest.mark.parametrize("name", SCHEDULES)
def test_each_row_of_a_schedule_is_its_own_beam(name, client):
    table = ltbfe.sweep(BASE, cases=FAULTS / f"schedule_{name}.csv", client=client)
    assert list(table["load_factor"]) == pytest.approx(
        [ltbfe.solve(keys).load_factor for keys in SCHEDULES[name]], rel=1e-6
    )
    assert not table["warnings"].str.contains("was not read").any()
    if name == "uk":
        assert (round(table["mcr_kNm"][0]), round(table["load_factor"][0], 2)) == (82, 0.18)
        assert list(table.loc[0, ["solved.length", "solved.loads"]]) == ["12 m", "25 kN/m downward on the top face"]


def test_a_schedule_needs_no_job_and_an_unread_column_is_a_warning_everywhere(tmp_path, client):
    (tmp_path / "a.csv").write_text("Mark,Size,Span (ft),wu (klf),Live (klf),Qty\nB1,W14x30,20,0.5,1,2\nB2,,22,,1,4\n")
    done = cli("sweep", "a.csv", "--workers", 1, cwd=tmp_path)
    assert "wu (klf) a uniform load, downward, in klf" in words(done)
    assert "Mcr (kip·ft)" in done.stdout
    assert cli("report", "results/a", "--to", "a.html", cwd=tmp_path).returncode == 0
    assert cli("report", "results/a", "--row", 2, "--to", "b.html", cwd=tmp_path).returncode == 0
    table = ltbfe.sweep(tmp_path / "a.csv", client=client)
    pages = [(tmp_path / name).read_text(encoding="utf-8").replace("&#39;", "'") for name in ("a.html", "b.html")]
    for text in (words(done), *pages, *table["warnings"], *pd.read_csv(tmp_path / "results/a/results.csv")["warnings"]):
        assert "'Live (klf)' looks like input but was not read" in text
        assert "'Qty' looks" not in text
    assert table["mcr_kNm"][1] == pytest.approx(solve(udl(0.5), units="us", section="W14x30", length=22).mcr_kNm)


@pytest.mark.parametrize(
    "load, first", [(28, "The beam fails EC3: the moment of 224.0"), (40, "The beam fails: it buckles")]
)
def test_a_beam_that_fails_says_so_first(load, first, tmp_path):
    arguments = FAULTS / "overloaded.toml", "--set", f"loads.0.value={load}"
    assert cli("solve", *arguments, cwd=tmp_path).stdout.startswith(first)
    cli("report", *arguments, "--to", "a.html", cwd=tmp_path)
    page = (tmp_path / "a.html").read_text(encoding="utf-8")
    assert "No warnings" not in page
    assert page.index(first) < page.index("<th>Mcr")


def test_every_view_carries_the_warnings(tmp_path):
    done = cli("sweep", FAULTS / "girder_sweep.toml", "--out", tmp_path, "--plot", "length", "--workers", 1)
    viewed = cli("view", tmp_path, "--row", 1, "--to", tmp_path / "row.png")
    cli("report", tmp_path, "--to", tmp_path / "a.html")
    result = ltbfe.solve(JOBS / "girder.toml")
    drawn = " ".join(text.get_text() for text in diagrams(result).texts)
    for text in (
        words(done),
        words(viewed),
        (tmp_path / "a.html").read_text("utf-8"),
        result._repr_html_(),
        repr(result),
        drawn,
    ):
        assert "Local buckling comes first, at a load factor of 1.8" in text
    assert has_warning_strip(tmp_path / "row.png")
    assert has_warning_strip(tmp_path / "mcr_kNm_by_length.png")


def test_a_design_sweep_keeps_mcr_and_plots_the_resistance(tmp_path, client):
    from ltbfe.batch import overview
    from ltbfe.output.sweep_plots import against
    from ltbfe.output.sweep_report import sweep_page

    table = ltbfe.sweep(FAULTS / "design_sweep.toml", out=tmp_path, client=client)
    assert table["mcr_kNm"].notna().all()
    assert table["design.section_class"].ne(1).any()
    assert against(overview(tmp_path), "length").axes[0].get_ylabel() == "resistance (kN·m)"
    assert "value = 30, height = top" in sweep_page(overview(tmp_path))


def test_on_moves_lateral_rotation():
    """27.76 kN·m is beam theory's, by an independent model."""
    result = ltbfe.solve(FAULTS / "sheeting.toml")
    assert result.beam_theory.mcr_kNm == pytest.approx(27.76, rel=0.002)
    assert result.mcr_kNm == pytest.approx(27.76, rel=0.01)


def test_restraints_that_the_default_supports_make_idle():
    keys = read_keys(FAULTS / "seated_default_supports.toml")
    assert ["adds nothing" in text and 'supports = "none"' in text for text in ltbfe.solve(keys).warnings] == [True] * 2
    assert not any("adds nothing" in text for text in ltbfe.solve(keys | {"supports": "none"}).warnings)


def test_timber_without_its_shear_modulus():
    assert "If this is timber" in ltbfe.solve(FAULTS / "timber_no_G.toml").warnings[0]
    assert solve(udl(1), section={"shape": "rectangle", "h": 600, "b": 100}, material="GL24h").warnings == []


def test_the_summary_gives_a_loads_direction_and_height(tmp_path):
    assert "10 kN/m upward on the top face" in words(cli("solve", FAULTS / "negative_load.toml", cwd=tmp_path))
    text = words(cli("solve", BASE, "--set", "loads=[{type='udl',value=10}]", cwd=tmp_path))
    assert "10 kN/m downward at the shear centre" in text
    assert "On the top face it would give Mcr = 235." in text


def test_a_us_job_is_shown_in_us_units_and_stored_in_si(tmp_path):
    text = words(cli("solve", JOBS / "us_units.toml", "--out", tmp_path))
    stored = json.loads((tmp_path / "result.json").read_text())
    assert f"Mcr {stored['mcr_kNm'] / 1.355818:.2f} kip·ft" in text
    assert "20 ft" in text and "kN" not in text
    assert stored["job"]["length"] == 6.096


def test_the_formula_table_marks_only_what_covers_the_beam_and_is_over_five_per_cent_high(tmp_path):
    def marked(load):
        lines = cli("solve", BASE, "--formulas", "--set", f"loads=[{load}]", cwd=tmp_path).stdout.splitlines()
        return {line.split()[0] for line in lines if " HIGH" in line}

    assert marked("{type='udl',value=10,height='top'}") == marked("{type='end_moments',left=1,right=1}") == set()
    assert "nayak" in marked("{type='point',value=10,at=4,height='shear_centre'}")


def test_a_tees_resistance_by_is800_stays_below_mcr():
    result = ltbfe.solve(FAULTS / "is800_tee.toml")
    assert result.design.mb_rd_kNm < result.mcr_kNm / 1.1


@pytest.mark.parametrize("name, it", [("UC254x254x73", 57.6), ("UB610x229x101", 77.0), ("UC356x406x634", 13_720)])
def test_british_sections_have_the_torsion_constants_of_the_british_tables(name, it):
    assert solve(section=name, length=10).section.It_mm4 / 1e4 == pytest.approx(it, rel=0.015)


def test_a_node_set_is_not_replaced_by_an_element_set_of_its_name():
    mesh = PlateMesh.read(FAULTS / "strip_with_sets.inp")
    supports, loads = {"left": ["ux", "uy", "uz"], "right": ["uy", "uz"]}, {"right": (-1000, 0, 0)}
    result = analyse(mesh, thickness=10, material=Material(210_000, 0), supports=supports, loads=loads)
    assert result.factors[0] == pytest.approx(np.pi**2 * 210_000 * 100 * 10**3 / 12 / 1000**2 / 1000, rel=0.001)
    assert len(mesh.elements("left")) == 2


@pytest.mark.parametrize(
    "typed, meant",
    [
        ("pinned", "fork"), ("Simply Supported", "fork"), ("fixed", "clamped"), ("fixed-fixed", "clamped"),
        ("propped cantilever", ["clamped", "fork"]), (["pinned", "fixed"], ["fork", "clamped"]),
        ("Fixed / Free", "cantilever"), ("warping-fixed, fork", ["warping-fixed", "fork"]),
    ],
)  # fmt: skip
def test_the_usual_names_of_supports(typed, meant):
    assert read_job(job(supports=typed)).to_dict()["supports"] == meant


def test_a_pair_of_supports_has_the_moments_of_statics():
    propped = solve(udl(), supports="propped cantilever").beam_theory
    assert propped.mcr_kNm / propped.load_factor == pytest.approx(10 * 8**2 / 8)
    left, right = solve(point(8), supports="cantilever"), solve(point(0), supports=["free", "clamped"])
    assert right.mcr_kNm == pytest.approx(left.mcr_kNm, rel=1e-6)


@pytest.mark.parametrize(
    "keys",
    [
        {"supports": "warping-free"}, {"supports": "continuous"}, {"restraints": [{"at": 4, "fix": ["rotational"]}]},
        {"section": "W200x47"}, {"section": "UPE 210"}, {"section": "CHS 200x5"}, {"section": "L100x100x10"},
        {"design": {"code": "EC2"}}, {"material": "S345"},
    ],
    ids=str,
)  # fmt: skip
def test_a_suggestion_names_no_other_structure_or_family(keys):
    with pytest.raises(ltbfe.InputError) as caught:
        read_job(job(**keys))
    meant = str(caught.value).partition('Did you mean "')[2].partition('"')[0]
    assert meant in ("", "rotation") or meant[:4] in ("W200", "UPE2")


def test_what_people_type():
    typed = job(
        udl("1.2 k/ft", "Top Flange"),
        moments("10 k-ft", "10 ft-kips"),
        point("L/4", "3k", "underside"),
        length="17'-6\"",
        section=plates('18"', "3/8 in", "7 1/2 in", "⅝ in"),
        restraints=[{"at": "8 ft 9 in", "fix": ["torsion"]}, {"at": "16.7'", "fix": ["lateral"]}],
        material="ASTM A572 Gr. 50",
        display_units="us",
    )
    meant = job(
        udl(1.2, "top"),
        moments(10),
        point(4.375, 3, "bottom"),
        units="us",
        length=17.5,
        section=plates(18, 0.375, 7.5, 0.625),
        restraints=[{"at": 8.75, "fix": ["twist"]}, {"at": 16.7, "fix": ["lateral"]}],
        material={"grade": "A572-50", "fy": 50},
    )
    assert ltbfe.solve(typed).load_factor == pytest.approx(ltbfe.solve(meant).load_factor, rel=1e-8)
    assert read_job(typed).material.fy == pytest.approx(344.738)


@pytest.mark.parametrize("value", ["1/3", "5'-14\"", "17-6"])
def test_a_position_that_could_mean_two_things_is_refused(value):
    with pytest.raises(ltbfe.InputError, match="loads.0.at"):
        read_job(job(point(value)))


def test_a_grades_strength_follows_the_thickness_and_a_change_of_section():
    assert [read_job(job(section=name, material="s355 j2")).material.fy for name in ("IPE500", "HEB300")] == [355, 345]
    changed = read_keys(read_job(job(udl(), material="S355"))) | {"section": "HEB300", "length": 9}
    assert (read_job(changed).material.fy, read_job(changed).loads[0].to) == (345, 9)


def test_a_changed_sweep_leaves_no_stale_file(tmp_path):
    def sweep(lengths, *flags):
        done = cli("sweep", BASE, "--set", f"sweep.length={lengths}", "--out", tmp_path, "--workers", 1, *flags)
        return done, {path.name for path in tmp_path.glob("[a-z]*")}

    assert {"results.parquet", "mcr_kNm_by_length.png"} < sweep([6, 7], "--parquet", "--plot", "length")[1]
    done, files = sweep([7])
    assert files == {"cases.sqlite", "results.csv"}
    assert "holds the table of other cases" in done.stderr


def test_nothing_is_overwritten_or_ignored_without_a_word(tmp_path):
    for folder, length in (("a", 8), ("b", 9)):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "beam.toml").write_text(BASE.read_text().replace("8", str(length)))
        done = cli("solve", f"{folder}/beam.toml", cwd=tmp_path)
    assert "another job (IPE500, 8 m, fork)" in done.stderr
    assert ltbfe.Result.load(tmp_path / "results/beam.previous").job["length"] == 8

    (tmp_path / "results.csv").write_text("length\n6\n")
    done = cli("sweep", BASE, "--cases", "results.csv", "--out", ".", cwd=tmp_path)
    assert (done.returncode, (tmp_path / "results.csv").read_text()) == (2, "length\n6\n")

    done = cli(
        "sweep", JOBS / "sweeps/spans.toml", "--set", "length=5", "--set", "title=a", "--set", "title=b", "--dry-run"
    )
    assert "--set length has no effect" in done.stderr
    assert "--set title has no effect" in done.stderr


def test_a_long_solve_says_what_it_is_doing(capsys, monkeypatch):
    monkeypatch.setattr(_progress, "_BEAT", 0.02)
    with _progress.heartbeat():
        solve()
        time.sleep(0.2)
    assert "solving on a mesh of about 2,574 unknowns" in capsys.readouterr().err


def test_tables_stay_readable_in_a_narrow_terminal_and_an_old_code_page(tmp_path):
    lines = cli("sections", "UB1016*", env={"COLUMNS": "80"}).stdout.splitlines()
    assert max(map(len, lines)) <= 80
    assert all(line.startswith(("name", "UB1016x305x")) for line in lines if line)
    command = [sys.executable, "-X", "utf8=0", "-m", "ltbfe", "solve", JOBS / "design.toml", "--formulas"]
    printed = subprocess.run(command, cwd=tmp_path, capture_output=True, env={"PYTHONIOENCODING": "cp1252"}).stdout
    assert b"lambdaLT" in printed
    assert b"?" not in printed


def test_the_plugin_reads_ltbfes_own_deck_and_gmshs(tmp_path, caplog):
    import gmsh

    cli("export", JOBS / "stiffened.toml", "--to", tmp_path / "own.inp")
    with caplog.at_level(logging.WARNING):
        mesh, result = PlateMesh.read(tmp_path / "own.inp"), ltbfe.solve(JOBS / "stiffened.toml")
    assert (mesh.points.shape, set(mesh.thickness)) == (result.points.shape, {8, 16, 25})
    assert "bar elements" in caplog.text
    gmsh.initialize(interruptible=False)
    try:
        gmsh.option.setNumber("General.Terminal", 0)
        gmsh.open(str(ROOT / "meshes/stiffened_panel.msh"))
        gmsh.model.mesh.setOrder(2)
        gmsh.write(str(tmp_path / "second_order.inp"))
    finally:
        gmsh.finalize()
    ours, theirs = PlateMesh.read(ROOT / "meshes/stiffened_panel.msh"), PlateMesh.read(tmp_path / "second_order.inp")
    assert [theirs.group(name).shape for name in ("plate", "sides")] == [
        ours.group(name).shape for name in ("plate", "sides")
    ]
