import json
import re
import shutil
import subprocess
import sys
import tomllib

import meshio
import pytest
from helpers import JOBS, ROOT, cli, job
from typer.testing import CliRunner

import ltbfe
from ltbfe.cli import app
from ltbfe.job import read_job

EXAMPLE = JOBS / "ipe500.toml"


def test_solve_prints_a_summary_and_saves_three_files(tmp_path):
    done = cli("solve", EXAMPLE, "--set", 'title="[bold]$a|b$[/bold]"', cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    assert "[bold]$a|b$[/bold]" in done.stdout
    assert "Mcr          235." in done.stdout
    assert len(done.stdout.splitlines()) <= 24
    folder = tmp_path / "results/ipe500"
    assert sorted(path.name for path in folder.iterdir()) == ["mode.png", "modes.vtu", "result.json"]
    assert len(meshio.read(folder / "modes.vtu").point_data["mode_1"]) == 2574 / 6


def test_json_is_all_that_is_printed_and_nothing_is_written(tmp_path):
    done = cli("solve", EXAMPLE, "--json", "--set", "loads.0.height=bottom", "--set", "length=9000 mm", cwd=tmp_path)
    keys = {"section": "IPE500", "length": 9, "loads": [{"type": "udl", "value": 10, "height": "bottom"}]}
    assert json.loads(done.stdout) == ltbfe.solve(keys).to_dict()
    assert (done.stderr, list(tmp_path.iterdir())) == ("", [])


@pytest.mark.parametrize(
    "arguments, status, message",
    [
        (["solve", EXAMPLE, "--set", "length=8000"], 2, "length: 8000 m"),
        (["solve", "absent.toml"], 2, "absent.toml: cannot be read"),
        (["solve", EXAMPLE, "--set", "loads.0={type='axial',value=-1}"], 1, "loads: they never buckle"),
        (["export", EXAMPLE, "--to", "a.dwg"], 2, "--to: a.dwg must end in"),
        (["sweep", EXAMPLE], 2, "sweep: there is nothing to sweep"),
        (["sweep", JOBS / "sweeps/spans.toml", "--set", "sweep.lenght=[1,2]"], 2, "lenght: unknown key"),
        (["verify", "sena"], 2, "unknown set"),
        (["sections", "IPE501"], 2, "unknown section"),
    ],
)
def test_a_fault_gets_one_line_and_leaves_nothing(arguments, status, message, tmp_path):
    done = cli(*arguments, cwd=tmp_path)
    assert (done.returncode, done.stdout, len(done.stderr.splitlines())) == (status, "", 1)
    assert done.stderr.startswith(f"Error: {message}")
    assert list(tmp_path.iterdir()) == []


def test_sections_lists_constants():
    row = cli("sections", "he 500 b").stdout.splitlines()[1]
    assert " ".join(row.split()[:7]) == "HEB500 500 300 28 14.5 27 238.6"


def test_the_numbers_are_saved_where_nothing_can_render(tmp_path):
    (tmp_path / "pyvista.py").write_text("import os; os.abort()")
    done = cli("solve", EXAMPLE, "--out", tmp_path / "out", env={"PYTHONPATH": str(tmp_path)}, cwd=tmp_path)
    assert done.returncode == 0
    assert "apt-get install libegl1" in done.stderr
    assert sorted(path.name for path in (tmp_path / "out").iterdir()) == ["modes.vtu", "result.json"]


def test_a_missing_library_for_gmsh_gets_the_install_line(tmp_path):
    (tmp_path / "gmsh.py").write_text("raise OSError('libGLU.so.1: cannot open shared object file')")
    done = cli("solve", EXAMPLE, "--json", env={"PYTHONPATH": str(tmp_path)})
    assert done.returncode == 1
    assert "libGLU.so.1" in done.stderr
    assert "apt-get install libglu1-mesa" in done.stderr


def test_solving_loads_no_graphics_and_no_dask():
    done = cli("solve", EXAMPLE, "--json", env={"PYTHONPROFILEIMPORTTIME": "1"})
    loaded = {line.split("|")[-1].strip().split(".")[0] for line in done.stderr.splitlines()}
    assert {"ltbfe", "gmsh", "skfem", "scipy"} <= loaded
    assert not loaded & {"vtkmodules", "vtk", "pyvista", "matplotlib", "dask", "distributed", "pandas"}


def test_the_files_are_saved_when_nobody_reads_the_summary(tmp_path):
    command = [sys.executable, "-m", "ltbfe", "solve", JOBS / "ipe500.toml", "--out", tmp_path]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        process.stdout.close()
    assert {path.name for path in tmp_path.iterdir()} == {"result.json", "modes.vtu", "mode.png"}


def test_a_gmsh_session_of_the_caller_is_left_as_it_was(monkeypatch):
    import gmsh

    gmsh.initialize(interruptible=False)
    try:
        gmsh.model.add("mine")
        generate, calls = gmsh.model.mesh.generate, []
        monkeypatch.setattr(gmsh.model.mesh, "generate", lambda *given: calls.append(generate(*given)))
        ltbfe.solve(job(model={"elements": 37}))  # a mesh that no other test leaves behind
        assert calls
        assert (gmsh.model.getCurrent(), gmsh.option.getNumber("Mesh.ElementOrder")) == ("mine", 1)
    finally:
        gmsh.finalize()


@pytest.mark.parametrize("path", sorted(JOBS.glob("*.toml")), ids=lambda path: path.stem)
def test_init_writes_each_example_with_comments(path, tmp_path):
    done = CliRunner().invoke(app, ["init", path.stem, "--to", str(tmp_path / "a.toml")])
    assert done.exit_code == 0
    assert read_job(tmp_path / "a.toml") == read_job(path), "run: make docs"
    assert (tmp_path / "a.toml").read_text(encoding="utf-8").count("\n# ") > 5


def test_init_overwrites_nothing_and_its_suggestions_are_valid(tmp_path):
    assert [cli("init", cwd=tmp_path).returncode for _ in range(2)] == [0, 2]
    text = re.sub(r"^# (\w+ = )", r"\1", (tmp_path / "beam.toml").read_text(encoding="utf-8"), flags=re.MULTILINE)
    assert ltbfe.solve(tomllib.loads(text)).design.passes


def test_a_built_wheel_solves_and_verifies_outside_the_checkout(tmp_path):
    source, site = tmp_path / "source", tmp_path / "site"
    shutil.copytree(ROOT / "ltbfe", source / "ltbfe")
    for name in ("pyproject.toml", "README.md", "LICENSE", "NOTICE.md"):
        shutil.copy(ROOT / name, source)
    subprocess.run(
        [sys.executable, "-m", "build", "--wheel", "--no-isolation"], cwd=source, check=True, capture_output=True
    )
    shutil.unpack_archive(next((source / "dist").glob("*.whl")), site, "zip")
    installed = {"cwd": site, "env": {"PYTHONPATH": str(site)}}
    where = subprocess.run(
        [sys.executable, "-c", "import ltbfe; print(ltbfe.__file__)"], cwd=site, capture_output=True, text=True
    )
    assert where.stdout.startswith(str(site))
    assert json.loads(cli("verify", "solid", "--json", **installed).stdout)["passed"]
    data = ROOT / "ltbfe/verification/data"
    assert {path.name for path in data.iterdir()} == {path.name for path in (site / data.relative_to(ROOT)).iterdir()}
    assert cli("init", **installed).returncode == 0
    assert "Mcr          235." in cli("solve", "beam.toml", **installed).stdout
    assert cli("report", EXAMPLE, "--to", tmp_path / "a.html", **installed).returncode == 0
