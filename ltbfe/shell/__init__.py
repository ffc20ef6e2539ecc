"""A shell element for scikit-fem: K, stresses and Kg on any mesh of plates or facets. It knows nothing of beams.

`Shell` gives the matrices, and a `basis` for forms of your own. `PlateMesh` and `analyse` run a whole
analysis by a mesh's named groups.
"""

from ltbfe.shell._analysis import ShellResult, analyse
from ltbfe.shell._forms import SHEAR_CORRECTION, geometric_form, stiffness_form
from ltbfe.shell._mesh import PlateMesh
from ltbfe.shell._shell import Material, Shell

__all__ = [
    "Material", "PlateMesh", "SHEAR_CORRECTION", "Shell", "ShellResult", "analyse", "geometric_form", "stiffness_form",
]  # fmt: skip
