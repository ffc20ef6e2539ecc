"""A shell element for scikit-fem: K, stresses and Kg on any quadrilateral mesh of flat plates.

`Shell` gives the matrices. `PlateMesh` and `analyse` run a whole analysis by a mesh's named groups.
"""

from ltbfe.shell._analysis import ShellResult, analyse
from ltbfe.shell._mesh import PlateMesh
from ltbfe.shell._shell import Material, Shell

__all__ = ["Material", "PlateMesh", "Shell", "ShellResult", "analyse"]
