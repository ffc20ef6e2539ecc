"""A shell element for scikit-fem: K, stresses and Kg on any quadrilateral mesh of flat plates."""

from ltbfe.shell._shell import Material, Shell

__all__ = ["Material", "Shell"]
