"""Sections as plates, symmetry, the plugin's basis and forms, typed results, and the cache."""

import subprocess
import sys

import numpy as np
import pytest
import skfem
from helpers import ROOT, E, job, moments, plates, point, solve, udl
from plates import edges, rectangle, simply_supported
from scipy.sparse.linalg import eigsh

from ltbfe._cache import Cache
from ltbfe.analysis import analyse as analyse_beam
from ltbfe.job import read_job
from ltbfe.sections import boundary, constants
from ltbfe.shell import Material, PlateMesh, Shell, analyse, geometric_form, stiffness_form
from ltbfe.solver import Stiffness, eliminate


def lines(*points, t):
    return [{"from": a, "to": b, "t": t} for a, b in zip(points, points[1:], strict=False)]


def test_an_i_section_typed_as_plates_is_the_named_one():
    typed = lines((-100, 0), (100, 0), t=6) + lines((-100, 394), (100, 394), t=6) + lines((0, 0), (0, 394), t=4)
    named = solve(udl(height="top"), section=plates(400, 4, 200, 6), length=12)
    assert solve(udl(height="top"), section={"plates": typed}, length=12).mcr_kNm == pytest.approx(named.mcr_kNm, 5e-3)


@pytest.mark.parametrize("keys", [{}, {"supports": "clamped", "stiffeners": [{"at": 3, "t": 10}]}])
def test_symmetry_is_only_an_optimisation(keys):
    halves, whole = (solve(point(3, height="top"), model={"symmetry": on}, **keys) for on in (True, False))
    assert whole.load_factor == pytest.approx(halves.load_factor, rel=1e-6)


def test_a_sideways_force_moves_the_beam_by_p_l3_over_48_e_iz():
    result = solve(moments(), point(value=1, direction="sideways"))
    assert result.deflection.sideways_mm == pytest.approx(1e3 * 8000**3 / (48 * E * result.section.Iz_mm4), rel=0.01)


CELLS = lines((0, 0), (200, 0), (200, 150), (0, 150), (0, 0), t=5) + lines((70, 0), (70, 150), t=4)


@pytest.mark.parametrize(
    "section",
    [
        {"shape": "box", "h": 300, "b": 100, "t": 6, "r": 6},
        {"shape": "zed", "h": 200, "b": 70, "lip": 20, "t": 2, "r": 3},
        {"plates": lines((0, 0), (0, 150), (90, 150), t=6)},
        {"plates": CELLS},
    ],
    ids=["box", "zed", "angle", "two cells"],
)
def test_constants_agree_with_section_properties(section):
    from sectionproperties.analysis import Section
    from sectionproperties.pre import Geometry
    from shapely import Polygon

    own = read_job(job(section=section)).section[0].section()
    c, (outer, *holes) = constants(own), boundary(own)
    theirs = Section(Geometry(Polygon(outer, holes)).create_mesh(c.A / 120))
    theirs.calculate_geometric_properties()
    theirs.calculate_warping_properties()
    iy, iz, iyz = theirs.get_ic()
    expected = theirs.get_area(), iy, iz, theirs.get_j(), theirs.get_gamma()
    assert (c.A, c.Iy, c.Iz, c.It, c.Iw) == pytest.approx(expected, rel=0.01)
    assert c.Iyz == pytest.approx(iyz, abs=1e-4 * iy)
    assert (c.yc + c.ys, c.zc + c.zs) == pytest.approx(theirs.get_sc(), abs=2e-3 * own.h)
    assert np.abs([c.zj, c.yj]) == pytest.approx(np.abs(theirs.get_beta()[::2]) / 2, rel=0.01, abs=0.3)


@pytest.fixture(scope="module")
def plate():
    points, cells = rectangle(1000, 1000, 6, 6)
    return Shell(points, cells, 5, Material(E)), simply_supported(points), E * 5**3 / (12 * (1 - 0.3**2))


def test_a_users_pressure_form_gives_naviers_deflection(plate):
    shell, free, rigidity = plate
    load = skfem.LinearForm(lambda v, w: 0.001 * v[2]).assemble(shell.basis)
    moved = free @ Stiffness(free.T @ shell.stiffness @ free).solve(free.T @ load)
    assert moved[2::6].max() == pytest.approx(0.00406235 * 0.001 * 1000**4 / rigidity, rel=5e-3)


def test_a_users_mass_form_gives_the_first_frequency(plate):
    shell, free, rigidity = plate
    mass = skfem.BilinearForm(lambda u, v, w: 7.85e-9 * w.t * sum(u[i] * v[i] for i in range(3))).assemble(shell.basis)
    squared = eigsh(free.T @ shell.stiffness @ free, 1, free.T @ mass @ free, sigma=0)[0][0]
    assert squared**0.5 == pytest.approx(2 * np.pi**2 / 1000**2 * (rigidity / (7.85e-9 * 5)) ** 0.5, rel=5e-3)


def test_skfem_asm_equals_the_fast_path():
    shell = Shell(*rectangle(300, 200, 2, 2, distortion=0.2), [4, 5, 6, 7], Material(E))
    forces = np.random.default_rng(0).normal(size=(4, 9, 3))
    pairs = [
        (skfem.asm(stiffness_form, shell.basis), shell.stiffness),
        (skfem.asm(geometric_form, shell.basis, forces=forces), shell.geometric_stiffness(forces)),
    ]
    for general, fast in pairs:
        assert abs(general - fast).max() < 1e-10 * abs(fast).max()


def test_triangles_in_numbered_groups_give_the_plate_coefficient(tmp_path):
    import meshio

    node = np.arange(49).reshape(7, 7)
    points = np.column_stack([*np.indices((7, 7)).reshape(2, -1) * 100.0, np.zeros(49)])
    a, b, c, d = (corner.ravel() for corner in (node[:-1, :-1], node[1:, :-1], node[1:, 1:], node[:-1, 1:]))
    blocks = [("triangle", np.vstack([np.column_stack([a, b, c]), np.column_stack([a, c, d])]))]
    blocks += [("line", np.column_stack([n[:-1], n[1:]])) for n in (node[0], node[-1], node[:, 0], node[:, -1])]
    tags = [np.full(len(cells), tag) for tag, (_, cells) in enumerate(blocks, 1)]
    meshio.Mesh(points, blocks, cell_data={"gmsh:physical": tags, "gmsh:geometrical": tags}).write(
        tmp_path / "a.msh", "gmsh22"
    )
    supports = {"2": ["ux", "uz"], "3": ["uz"], "4": ["uy", "uz"], "5": ["uz"]}
    result = analyse(
        PlateMesh.read(tmp_path / "a.msh"),
        thickness=3,
        material=Material(E),
        supports=supports,
        loads={"3": (-600, 0, 0)},
    )
    assert result.factors[0] / (np.pi**2 * E * 3**3 / (12 * 0.91) / 600**2) == pytest.approx(4, rel=0.02)


def test_the_scordelis_lo_roof():
    """MacNeal and Harder (1985): the free edge sinks by 0.3024."""
    flat, cells = rectangle(25, np.radians(40), 12, 12)
    shell = Shell(
        np.column_stack([flat[:, 0], 25 * np.sin(flat[:, 1]), 25 * np.cos(flat[:, 1])]),
        cells,
        0.25,
        Material(4.32e8, 0),
    )
    held, (ends, sides) = np.zeros((len(flat), 6), dtype=bool), edges(flat)
    held[np.ix_(flat[:, 0] == 0, [0, 4, 5])] = held[np.ix_(flat[:, 1] == 0, [1, 3, 5])] = True
    held[np.ix_(ends & (flat[:, 0] > 0), [1, 2])] = True
    free, load = (
        eliminate(np.eye(held.size)[held.ravel()]),
        skfem.LinearForm(lambda v, w: -90 * v[2]).assemble(shell.basis),
    )
    moved = free @ Stiffness(free.T @ shell.stiffness @ free).solve(free.T @ load)
    assert moved[2::6][sides].min() == pytest.approx(-0.3024, rel=0.02)


def test_the_member_mode_does_not_jump_where_a_local_mode_crosses_it():
    results = [solve(section=plates(900, 7, 300, 16), length=5.0 * 1.01**n) for n in range(16)]
    ratios = np.array([result.mcr_kNm / result.beam_theory.mcr_kNm for result in results])
    assert {result.modes[0].kind == "local" for result in results} == {True, False}
    assert np.abs(np.diff(np.log(ratios))).max() < 0.03


def test_mypy_rejects_a_misspelt_key(tmp_path):
    (script := tmp_path / "a.py").write_text("import ltbfe\nr = ltbfe.solve('a')\nr.mcr_kNm + 1\nr.mcr_knm\n")
    said = subprocess.run([sys.executable, "-m", "mypy", script], cwd=ROOT, capture_output=True, text=True).stdout
    assert 'a.py:4: error: "Result" has no attribute "mcr_knm"' in said
    assert "Found 1 error" in said


def test_what_beams_of_one_section_share_changes_no_answer():
    beams = [
        {"length": length, "supports": supports, "restraints": restraints, "material": {"E": young}}
        for length, young in ((6, 210_000), (6.5, 70_000))
        for supports in ("fork", "cantilever")
        for restraints in ([], [{"at": "50%", "fix": ["lateral"], "height": 10 * length}])
    ]
    jobs = [read_job({"section": "IPE400", "loads": [{"type": "udl", "value": 1, "height": "top"}]} | b) for b in beams]
    alone = [analyse_beam(each).figures["load_factor"] for each in jobs]
    with Cache(10**8).in_use():
        assert [analyse_beam(each).figures["load_factor"] for each in jobs] == pytest.approx(alone, rel=1e-9)


def test_the_cache_is_bounded_in_bytes_and_keeps_what_was_used_last():
    cache, built = Cache(2_500_000), []
    for key in "abacab":
        cache.get(key, lambda key=key: built.append(key) or np.zeros(125_000))
    assert (built, cache.nbytes <= cache.limit) == (list("abcb"), True)
