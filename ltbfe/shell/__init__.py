"""A shell element for scikit-fem: K, stresses and Kg on any mesh of plates or facets. It knows nothing of beams.

`Shell` gives the matrices, and a `basis` for forms of your own. `PlateMesh` and `analyse` run a whole
analysis by a mesh's named groups. `NonlinearShell` and `Equilibrium` add finite rotations and yielding.
"""

from ltbfe.shell._analysis import ShellResult, analyse
from ltbfe.shell._bars import Bars
from ltbfe.shell._equilibrium import Equilibrium, Loads, State
from ltbfe.shell._forms import SHEAR_CORRECTION, geometric_form, stiffness_form
from ltbfe.shell._mesh import PlateMesh
from ltbfe.shell._nonlinear import NonlinearShell
from ltbfe.shell._plasticity import Plasticity, von_mises
from ltbfe.shell._shell import Material, Shell

__all__ = [
    "Bars", "Equilibrium", "Loads", "Material", "NonlinearShell", "Plasticity", "PlateMesh", "SHEAR_CORRECTION",
    "Shell", "ShellResult", "State", "analyse", "geometric_form", "stiffness_form", "von_mises",
]  # fmt: skip
