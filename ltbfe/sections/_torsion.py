"""Saint-Venant's torsion problem on the real cross-section, fillets included.

The warping function ω minimises It = ∫ |∇ω + (-z, y)|² dA. The shear centre is Trefftz's: the pole
about which ω holds no bending. Iw = ∫ ω² dA about that pole.
"""

import numpy as np
from scipy import sparse

from ltbfe._arrays import Array
from ltbfe.sections._section import Section
from ltbfe.sections._torsion_meshes import free_mesh, strip_mesh
from ltbfe.solver import Stiffness


def torsion(section: Section, polygons: list[Array]) -> tuple[float, float, tuple[float, float]]:
    """It, Iw, and the shear centre's y and z."""
    sizes = section.sizes
    has_strip = sizes and not section.holes and not sizes.slope and not sizes.r_toe
    mesh = strip_mesh(sizes, sum(section.faces) / 2) if sizes and has_strip else free_mesh(section, polygons)
    count, functions = mesh.cells.shape
    twist = np.stack([-mesh.z, mesh.y], axis=-1)

    gradients = mesh.gradients.reshape(count, -1, functions)
    weighted = (mesh.gradients * mesh.dA[..., None, None]).reshape(gradients.shape).transpose(0, 2, 1)
    free = np.ones(mesh.cells.max() + 1, dtype=bool)
    free[mesh.held] = False
    rows, columns = mesh.cells.repeat(functions, axis=1).ravel(), np.tile(mesh.cells, functions).ravel()
    laplacian = np.where(free[rows] & free[columns], (weighted @ gradients).ravel(), rows == columns)
    load = -np.bincount(mesh.cells.ravel(), (weighted @ twist.reshape(count, -1, 1)).ravel())
    omega = Stiffness(sparse.csr_array((laplacian, (rows, columns)))).solve(load * free)[mesh.cells]

    dA = mesh.dA.ravel() * (2 if mesh.half else 1)
    shear_strain = (gradients @ omega[..., None]).reshape(-1, 2) + twist.reshape(-1, 2)
    warping, y, z = (omega @ mesh.values.T).ravel(), mesh.y.ravel(), mesh.z.ravel()
    # In a symmetric section ω is odd in y, so only bending about z can be mixed into it.
    bending = np.array([y] if mesh.half else [y, z, np.ones_like(y)])
    fit = np.linalg.solve((bending * dA) @ bending.T, (bending * dA) @ warping)
    shear_centre = 0.0 if mesh.half else -float(fit[1]), float(fit[0])
    return float(dA @ np.sum(shear_strain**2, axis=1)), float(dA @ (warping - fit @ bending) ** 2), shear_centre
