import subprocess

import meshio
import numpy as np
import pytest
from helpers import JOBS, axial, brace, calculix, job, moments, plates, point, program, udl

import ltbfe
from ltbfe.job import read_job, read_keys
from ltbfe.output.export import export
from ltbfe.shell import PlateMesh

WELDED = plates(500, 10, 200, 16)
CASTELLATED = read_keys(JOBS / "castellated.toml") | {"restraints": [], "section": plates(600, 9, 180, 13)}
DECKS = {
    "forks": job(udl(height="top"), section=WELDED, title="*STEP\n*BOUNDARY"),
    "fixed ends": job(point(3), section=WELDED, supports="lateral-warping-fixed"),
    "cantilever": job(point(4, height="top"), section=WELDED, length=4, supports="cantilever"),
    "braced": job(udl(height="top"), section=WELDED, length=12, restraints=[brace(5)]),
    "springs": job(
        udl(), section=WELDED, restraints=[{"at": 4, "springs": {"lateral": 200, "twist": 20}, "height": "top"}]
    ),
    "constant load": job(moments(), axial(200, constant=True), section=WELDED),
    "channel": job(udl(), section=plates(300, 9.5, 100, 15, shape="channel"), length=6),
    "castellated": CASTELLATED,
    **{name: JOBS / f"{name}.toml" for name in ("stiffened", "tapered", "monosymmetric", "cellular", "service_hole")},
}


@pytest.mark.parametrize("name", DECKS)
def test_calculix_agrees(name, tmp_path):
    result = ltbfe.solve(DECKS[name])
    assert export(read_job(DECKS[name]), tmp_path / "a.inp") == result.warnings  # and nothing is left out of the deck
    assert calculix(tmp_path / "a.inp") == pytest.approx(result.load_factor, rel=0.03)


def test_what_a_deck_cannot_carry_is_named(tmp_path):
    assert "fillets" in export(read_job(job()), tmp_path / "a.inp")[0]


@pytest.mark.parametrize("suffix", [".msh", ".vtu"])
def test_a_mesh_with_an_imperfection(suffix, tmp_path):
    export(read_job(job()), tmp_path / f"a{suffix}", "L/1000")
    result, mesh = ltbfe.solve(job()), meshio.read(tmp_path / f"a{suffix}", "gmsh" if suffix == ".msh" else None)
    assert np.array_equal(mesh.cells_dict["quad9"], result.cells)
    assert np.linalg.norm(mesh.points - result.points, axis=1).max() == pytest.approx(8)
    assert mesh.points - result.points == pytest.approx(8 * result.shape(), abs=1e-9)


def test_an_exported_mesh_opens_in_the_plugin_with_its_plates_named(tmp_path):
    export(read_job(job()), tmp_path / "a.msh")
    assert {name: len(cells) for name, cells in PlateMesh.read(tmp_path / "a.msh").groups.items()} == dict.fromkeys(
        ("web", "bottom_flange", "top_flange"), 32
    )


def test_an_imperfect_deck_runs_as_a_nonlinear_analysis(tmp_path):
    export(read_job(job(section=WELDED, model={"mesh": "coarse"})), tmp_path / "a.inp", "8")
    done = subprocess.run([program("ccx"), "a"], cwd=tmp_path, capture_output=True, text=True)
    assert "Job finished" in done.stdout
    assert float((tmp_path / "a.sta").read_text().split()[-3]) == 1  # it reached the whole load


def test_abaqus_gets_no_accuracy_where_it_reads_a_largest_eigenvalue(tmp_path):
    export(read_job(job()), tmp_path / "a.inp", abaqus=True)
    assert "*BUCKLE\n1\n" in (tmp_path / "a.inp").read_text()
