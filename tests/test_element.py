"""The shell element against plate theory: Timoshenko and Woinowsky-Krieger (1959), Timoshenko and Gere (1961)."""

import numpy as np
import pytest
import skfem
from plates import edges, free_of, random_rotation, rectangle, simply_supported
from scipy.sparse.linalg import spsolve
from skfem.helpers import dot, grad, mul

from ltbfe.shell import Material, Shell
from ltbfe.solver import Stiffness, lowest_modes

STEEL = Material(210_000, 0.3)
PLANE_STRESS = 210_000 / 0.91 * np.array([[1, 0.3, 0], [0.3, 1, 0], [0, 0, 0.35]])


def patch(shell, exact):
    """The solution with the exact movements on the boundary, and no load inside."""
    inner = np.repeat(~np.logical_or(*edges(shell.points)), 6)
    k, solution = shell.stiffness, exact.ravel() * ~inner
    solution[inner] = spsolve(k[inner][:, inner].tocsc(), -k[inner] @ solution)
    return solution


def in_global_axes(shell, resultants):
    axes = shell.frames[:, None, :2, :2]
    return axes.transpose(0, 1, 3, 2) @ resultants[..., [[0, 2], [2, 1]]] @ axes


@pytest.mark.parametrize("curved", [0, 0.04])
def test_membrane_patch(curved):
    shell = Shell(*rectangle(2, 1, 3, 3, 0.3, curved), 0.01, STEEL)
    x, y, _ = shell.points.T
    exact = 1e-3 * np.column_stack([x + 2 * y, 5 * x - 3 * y, 0 * x, 0 * x, 0 * x, 0 * x + 1.5])
    solution = patch(shell, exact)
    assert solution == pytest.approx(exact.ravel(), abs=1e-9)
    xx, yy, xy = PLANE_STRESS @ [1e-3, -3e-3, 7e-3]
    assert np.allclose(shell.stresses(solution)[..., :2, :2], [[xx, xy], [xy, yy]], rtol=1e-7)


@pytest.mark.parametrize("t", [0.1, 0.001])
def test_bending_patch(t):
    shell = Shell(*rectangle(2, 1, 3, 3, 0.3), t, STEEL)
    x, y, _ = shell.points.T
    exact = np.column_stack([0 * x, 0 * x, x**2 + 3 * x * y - 2 * y**2, 3 * x - 4 * y, -2 * x - 3 * y, 0 * x])
    solution = patch(shell, exact)
    assert solution == pytest.approx(exact.ravel(), abs=1e-7)
    xx, yy, xy = t**3 / 12 * PLANE_STRESS @ [-2, 4, -6]
    assert np.allclose(in_global_axes(shell, shell.bending_moments(solution)), [[xx, xy], [xy, yy]], rtol=1e-5, atol=0)


@pytest.mark.parametrize("nx", [1, 3])
def test_exactly_six_zero_energy_modes(nx):
    points, cells = rectangle(1, 1, nx, nx, 0.3)
    points[:, :2] += 0.3 * points[:, :1] * points[:, 1:2]  # no parallelogram, even for one element
    energies = np.linalg.eigvalsh(Shell(points @ random_rotation(1), cells, 0.1, STEEL).stiffness.toarray())
    assert np.abs(energies[:6]).max() < 1e-14 * energies[-1]
    assert energies[6] > 1e-9 * energies[-1]


@pytest.mark.parametrize("slenderness", [100, 10_000])
@pytest.mark.parametrize("distortion", [0, 0.25])
def test_a_clamped_plate_does_not_lock(slenderness, distortion):
    points, cells = rectangle(1, 1, 8, 8, distortion)
    centre = np.argmin(np.linalg.norm(points - [0.5, 0.5, 0], axis=1))
    shell, t = Shell(points, cells, 1 / slenderness, STEEL), 1 / slenderness
    free = free_of(np.repeat(np.logical_or(*edges(points))[:, None], 6, axis=1))
    pressure = np.zeros((len(points), 6))
    np.add.at(pressure[:, 2], cells, shell.nodal_areas)
    w = (free @ Stiffness(free.T @ shell.stiffness @ free).solve(free.T @ pressure.ravel()))[6 * centre + 2]
    # Table 35: w = 0.001265 q a⁴/D. The distorted mesh's middle node is up to 0.03 a off centre, worth 1 %.
    assert w * PLANE_STRESS[0, 0] * t**3 / 12 == pytest.approx(0.001265, rel=0.02 if distortion else 0.004)


def buckling_coefficient(case, n, distortion=0.0):
    t, a = 1e-3, 2 / 3 if case == "bending" else 1
    shell = Shell(*rectangle(a, 1, n, n, distortion), t, STEEL)
    x, y, _ = shell.points.T
    along = {"compression": -x, "bending": x * (2 * y - 1), "shear": y * 2.6}[case]
    across = {"compression": 0.3 * y, "bending": -(x**2) - 0.3 * (y**2 - y), "shear": 0 * y}[case]
    unit_stress = np.pad(np.column_stack([along, across]), ((0, 0), (0, 4))).ravel() / STEEL.E
    free = simply_supported(shell.points)
    kg = shell.geometric_stiffness(shell.membrane_forces(unit_stress))
    stress = lowest_modes(free.T @ shell.stiffness @ free, free.T @ kg @ free).factors[0]
    return stress / (np.pi**2 * PLANE_STRESS[0, 0] * t**2 / 12)


@pytest.mark.parametrize("case, published", [("compression", 4.0), ("bending", 23.9), ("shear", 9.34)])
def test_plate_buckling_converges_at_fourth_order(case, published):
    coarse, medium, fine = (buckling_coefficient(case, n) for n in (4, 8, 16))
    assert 3.5 < np.log2((coarse - medium) / (medium - fine)) < 4.5
    assert fine == pytest.approx(published, rel=0.002)  # 9.34 is itself a truncated series, 0.17 % high
    assert buckling_coefficient(case, 12, distortion=0.25) == pytest.approx(published, rel=0.004)


def test_kg_is_what_a_plain_scikit_fem_form_assembles():
    points, cells = rectangle(2, 1, 3, 2, 0.3)
    shell = Shell(points, cells, 1.0, STEEL)
    stretch = np.pad(points[:, :2] @ [[1, 2], [0, -3]], ((0, 0), (0, 4))).ravel()
    xx, yy, xy = PLANE_STRESS @ [1, -3, 2]
    basis = skfem.Basis(skfem.MeshQuad2(points[:, :2].T.copy(), cells.T), skfem.ElementQuad2(), intorder=4)
    forces = np.array([[xx, xy], [xy, yy]])[..., None, None]
    plain = skfem.BilinearForm(lambda u, v, _: dot(mul(forces, grad(u)), grad(v))).assemble(basis)
    node = np.zeros(basis.N, dtype=int)
    node[basis.element_dofs] = cells.T
    own = shell.geometric_stiffness(shell.membrane_forces(stretch)).toarray()[np.ix_(6 * node + 2, 6 * node + 2)]
    assert own == pytest.approx(plain.toarray(), abs=1e-9 * abs(xx))
