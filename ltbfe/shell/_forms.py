"""The shell's weak forms, as scikit-fem's `BilinearForm`s.

scikit-fem calls a form once for each pair of basis functions, which is 2,916 calls for this element.
`element_matrices` calls the same form once, with all the functions in one array.
"""

from typing import Any, NamedTuple

import numpy as np
from skfem import BilinearForm, helpers

from ltbfe._arrays import Array

SHEAR_CORRECTION = 5 / 6  # Reissner's, for the parabolic shear stress through the thickness
DRILLING_PENALTY = 1e-4  # of G t: enough to make K regular, too little to stiffen a fold


class Rigidities(NamedTuple):
    """What a form knows of the plates, as `w.plates`. Each is a number, or has the shape (element, 1)."""

    t: Any
    E: Any
    nu: Any
    G: Any
    nu_bending: Any  # Poisson's ratio in plate bending
    G_bending: Any  # the shear modulus in twisting and transverse shear


def plane_stress(strain: Array, young: Any, poisson: Any, shear: Any) -> Array:
    """Hooke's law: (σxx, σyy, τxy) of (εxx, εyy, γxy), along the first axis."""
    xx, yy, xy = strain
    modulus = young / (1 - poisson**2)
    return np.array([modulus * (xx + poisson * yy), modulus * (yy + poisson * xx), shear * xy])


def membrane_forces(strain: Array, plates: Rigidities) -> Array:
    """N = t C ε."""
    return plane_stress(strain, plates.t * plates.E, plates.nu, plates.t * plates.G)


def bending_moments(curvature: Array, plates: Rigidities) -> Array:
    """M = t³/12 C κ."""
    inertia = plates.t**3 / 12
    return plane_stress(curvature, inertia * plates.E, plates.nu_bending, inertia * plates.G_bending)


@BilinearForm
def stiffness_form(u: Any, v: Any, w: Any) -> Any:
    """K: the virtual work N·δε + M·δκ + Q·δγ of the stress resultants, and that of the drilling penalty."""
    plates = w.plates
    return (
        dot(membrane_forces(u.membrane_strain, plates), v.membrane_strain)
        + dot(bending_moments(u.curvature, plates), v.curvature)
        + dot(SHEAR_CORRECTION * plates.G_bending * plates.t * u.shear_strain, v.shear_strain)
        + dot(DRILLING_PENALTY * plates.G * plates.t * u.drilling_strain, v.drilling_strain)
    )


@BilinearForm
def geometric_form(u: Any, v: Any, w: Any) -> Any:
    """Kg: ∇δu · N ∇u, summed over the three translations. `w.forces` is N, as `Shell.membrane_forces` gives it."""
    n_xx, n_yy, n_xy = np.asarray(w.forces).transpose(2, 0, 1)
    by_x, by_y = u.slopes
    pull = np.concatenate([n_xx * by_x + n_xy * by_y, n_xy * by_x + n_yy * by_y])
    return dot(pull, np.concatenate(v.slopes))


class _Products(list[tuple[Array, Array]]):
    """Scalar products that are still to be worked out. Adding two of these joins them."""


def dot(a: Array, b: Array) -> Any:
    """a · b along the first axis.

    scikit-fem's fields have the shape (component, element, point). Those of `element_matrices` have
    (component, function, element, point), and their product waits to be integrated in one step.
    """
    return helpers.dot(a, b) if a.ndim == 3 else _Products([(a, b)])


def element_matrices(form: Any, functions: Any, dA: Array, w: Any) -> Array:
    """The form's matrix for each element, shape (element, function, function).

    Args:
        form: one of the forms above.
        functions: a field that holds all the basis functions.
        dA: the area of each Gauss point, shape (element, point).
        w: the form's parameters.
    """

    def by_element(fields: tuple[Array, ...]) -> Array:
        """Shape (element, function, component, point)."""
        return np.concatenate([field.transpose(2, 1, 0, 3) for field in fields], axis=2)

    trial, test = map(by_element, zip(*form.form(functions, functions, w), strict=True))
    trial *= dA[:, None, None, :]
    count, size = trial.shape[:2]
    return test.reshape(count, size, -1) @ trial.reshape(count, size, -1).transpose(0, 2, 1)
