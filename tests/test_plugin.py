"""`ltbfe.shell` on a user's own mesh."""

import subprocess
import sys

import gmsh
import meshio
import numpy as np
import pytest
from helpers import ROOT, calculix
from plates import random_rotation, rectangle

from ltbfe import InputError
from ltbfe.member import Opening
from ltbfe.meshing._panels import panel_mesh
from ltbfe.shell import Material, PlateMesh, analyse

STEEL = Material(210_000)


def sides(points, cells, where):
    """The elements' sides whose nodes all pass the test `where`."""
    every = cells[:, [[0, 1, 4], [1, 2, 5], [2, 3, 6], [3, 0, 7]]].reshape(-1, 3)
    return every[where(points[every]).all(axis=1)]


def tube(rotation):
    points, cells = rectangle(300, 400, 12, 16)
    cells = np.where(np.isclose(points[cells, 1], 400), cells - 32, cells)  # close the seam
    ring = [np.interp(points[:, 1], [0, 100, 200, 300, 400], c) for c in ([0, 100, 100, 0, 0], [0, 0, 100, 100, 0])]
    used, cells = np.unique(cells, return_inverse=True)
    points, cells = np.column_stack([points[:, 0], *ring])[used], cells.reshape(-1, 9)
    groups = {"middle": np.flatnonzero(points[:, 0] == 150)[:1, None]}
    supports = {"middle": [rotation[0]]}
    for end in (0, 300):
        groups[f"end {end}"] = sides(points, cells, lambda p, end=end: p[..., 0] == end)
        for axis in (1, 2):  # each wall is held normal to itself
            wall = (points[:, 0] == end) & (points[:, axis] % 100 == 0)
            inside = wall & (points[:, 3 - axis] % 100 != 0)
            groups[f"walls {end} {axis}"] = np.flatnonzero(inside | wall & ~points[:, 1:].any(axis=1))[:, None]
            supports[f"walls {end} {axis}"] = [rotation[axis]]
    loads = {"end 0": 400 * rotation[0], "end 300": -400 * rotation[0]}
    return analyse(
        PlateMesh(points @ rotation, cells, groups), thickness=1, material=STEEL, supports=supports, loads=loads
    )


def test_a_square_tube_buckles_as_four_hinged_plates_however_it_is_turned():
    upright = tube(np.eye(3))
    assert upright.factors[0] == pytest.approx(4 * np.pi**2 * 210_000 / (12 * 0.91) / 100**2, rel=0.01)
    for seed in (1, 2):
        assert tube(random_rotation(seed)).factors[0] == pytest.approx(upright.factors[0], rel=1e-6)


def test_a_hole_concentrates_stress_threefold():
    """Kirsch (1898). The plate is 20 diameters wide, which by Howland (1930) adds 0.3 %."""
    edge = np.linspace(-200, 200, 13)[:-1]
    outline = np.vstack([np.column_stack(pair) for pair in ((edge, 0 * edge - 200), (0 * edge + 200, edge))])
    flat, cells = panel_mesh(Opening("circle", 0, 0, 20, 20, 10), np.vstack([outline, -outline]), size=1.3)
    points = np.pad(flat, ((0, 0), (0, 1)))
    groups = {
        name: sides(points, cells, lambda p, x=x: np.isclose(p[..., 0], x))
        for name, x in (("left", -200), ("right", 200))
    }
    groups |= {"all": cells, "pin": groups["left"][:1, :1]}
    supports = {"left": ["ux"], "pin": ["uy"], "all": ["uz"]}
    mesh = PlateMesh(points, cells, groups)
    result = analyse(mesh, thickness=2, material=STEEL, supports=supports, loads={"right": (800, 0, 0)}, modes=0)
    assert result.stresses[:, 0, 0].max() == pytest.approx(3, rel=0.03)
    assert result.reactions[:, 0].sum() == pytest.approx(-800)


@pytest.mark.parametrize("kind, nodes", [("quad", 4), ("quad8", 8), ("quad9", 9)])
def test_a_cantilever_strip_read_through_meshio(kind, nodes, tmp_path):
    points, cells = rectangle(100, 10, 10, 1)
    sets = {"root": np.flatnonzero((points[:, 0] == 0) & np.isin(np.arange(len(points)), cells[:, :nodes]))}
    mesh = PlateMesh.read(
        meshio.Mesh(points, [(kind, cells[:, :nodes])], point_sets=sets, cell_sets={"all": [np.arange(10)]})
    )
    result = analyse(
        mesh, thickness=1, material=Material(1000, 0), supports={"root": "clamped"}, loads={"all": (0, 0, 1)}
    )
    assert result.displacements[:, 2].max() == pytest.approx(100**3 / (8 * 1000 * 10 / 12), rel=0.002)
    assert len(result.factors) == 0  # bending alone buckles nothing
    result.write(tmp_path / "strip.vtu")
    assert np.allclose(meshio.read(tmp_path / "strip.vtu").point_data["displacement"], result.displacements[:, :3])


SQUARE = np.array([(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)], dtype=float)


@pytest.mark.parametrize(
    "points, cells, cause",
    [
        (SQUARE, [("tetra", [[0, 1, 2, 3]])], "tetra cells"),
        (SQUARE, [("line", [[0, 1]])], "no quadrilaterals"),
        (SQUARE, [("quad", [[0, 2, 1, 3]])], "inverted"),
        (SQUARE * [[1], [1], [0.3], [1]], [("quad", [[0, 1, 2, 3]])], "concave"),
        (SQUARE + np.outer([0, 0, 1, 0], [0, 0, 0.1]), [("quad", [[0, 1, 2, 3]])], "warped"),
        (np.vstack([SQUARE, SQUARE + [1, 0, 0]]), [("quad", [[0, 1, 2, 3], [4, 5, 6, 7]])], "2 loose parts"),
    ],
)
def test_a_bad_mesh_is_refused_with_the_cause(points, cells, cause):
    with pytest.raises(InputError, match=cause):
        PlateMesh.read(meshio.Mesh(points, cells))


@pytest.mark.parametrize(
    "change, cause",
    [
        ({"thickness": {"plate": 8}}, "24 elements have none"),
        ({"thickness": {"plates": 8}}, 'Did you mean "plate"'),
        ({"supports": {"sides": ["uz"]}}, "mechanism"),
        ({"supports": {"sides": ["w"]}}, "unknown value"),
        ({"loads": {"plate": 5}}, "three finite numbers"),
    ],
)
def test_bad_input_names_the_key(change, cause):
    settings = {"thickness": 8, "material": STEEL, "supports": {"sides": "clamped"}, "loads": {"plate": (1, 0, 0)}}
    with pytest.raises(InputError, match=cause):
        analyse(PlateMesh.read(ROOT / "meshes/stiffened_panel.msh"), **settings | change)


@pytest.mark.long
def test_the_examples_run_and_draw(tmp_path):
    said = {}
    for name in ("stiffened_panel", "coped_beam"):
        done = subprocess.run(
            [sys.executable, ROOT / f"meshes/{name}.py"], cwd=tmp_path, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stderr
        assert (tmp_path / f"results/{name}.png").stat().st_size > 20_000
        said[name] = float(done.stdout.split()[-2])
    # Each half of the plate is between hinged (k = 4) and clamped (k = 5.42) along the stiffener.
    assert 4 < said["stiffened_panel"] / (189_800 * (8 / 400) ** 2) < 5.42
    assert said["coped_beam"] == pytest.approx(100 * coped_beam_by_calculix(tmp_path / "coped.inp"), rel=0.03)


def coped_beam_by_calculix(deck):
    """On elements of half the size, because S8R is stiff at the cope's corner: this takes 3.5 % off."""
    gmsh.initialize(interruptible=False)
    try:
        gmsh.open(str(ROOT / "meshes/coped_beam.msh"))
        gmsh.model.mesh.refine()
        gmsh.write(str(deck.with_suffix(".msh")))
    finally:
        gmsh.finalize()
    mesh = PlateMesh.read(deck.with_suffix(".msh"))
    lines = ["** load scale: 0.3", "*NODE"]
    lines += [f"{n + 1}, " + ", ".join(f"{x:.9g}" for x in mesh.points[n]) for n in np.unique(mesh.cells[:, :8])]
    lines += ["*MATERIAL, NAME=STEEL", "*ELASTIC", "210000, 0.3"]
    for name, thickness in (("web", 7), ("flanges", 12)):
        lines.append(f"*ELEMENT, TYPE=S8R, ELSET={name}")
        lines += [", ".join(map(str, [n + 1, *(mesh.cells[n, :8] + 1)])) for n in mesh.elements(name)]
        lines += [f"*SHELL SECTION, ELSET={name}, MATERIAL=STEEL", str(thickness)]
    lines += ["*BOUNDARY", f"{mesh.group('corner')[0, 0] + 1}, 1, 1"]
    lines += [f"{n + 1}, 2, 3" for name in ("coped end", "far end") for n in np.unique(mesh.group(name))]
    top = mesh.group("top of web")
    forces = np.bincount(top.ravel(), np.tile([1 / 6, 1 / 6, 2 / 3], len(top))) * -30e3 / len(top)
    lines += ["*STEP", "*BUCKLE", "1, 1e-5", "*CLOAD", *(f"{n + 1}, 3, {forces[n]:.9g}" for n in np.unique(top))]
    deck.write_text("\n".join([*lines, "*END STEP", ""]))
    return calculix(deck)
