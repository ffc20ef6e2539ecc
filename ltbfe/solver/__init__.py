"""Factorise, solve, find buckling modes with a proof that none was skipped, and follow a load path.

The package knows only matrices. Buckling is (K + factor * Kg) x = 0, with K positive definite.
The names in `__all__` are public. The others are for ltbfe's own packages.
"""

from ltbfe.solver._assembly import Assembly as Assembly
from ltbfe.solver._assembly import Family as Family
from ltbfe.solver._buckling import Modes, lowest_modes
from ltbfe.solver._buckling import dense_modes as dense_modes
from ltbfe.solver._constraints import Relations as Relations
from ltbfe.solver._constraints import eliminate
from ltbfe.solver._constraints import relations as relations
from ltbfe.solver._factor import NotPositiveDefinite, Stiffness
from ltbfe.solver._interior import Spectrum as Spectrum
from ltbfe.solver._interior import krylov_shapes as krylov_shapes
from ltbfe.solver._interior import lowest_within as lowest_within
from ltbfe.solver._interior import spectra_of as spectra_of
from ltbfe.solver._interior import static_shapes as static_shapes
from ltbfe.solver._newton import balance as balance
from ltbfe.solver._path import BIFURCATION as BIFURCATION
from ltbfe.solver._path import PEAK as PEAK
from ltbfe.solver._path import UP_TO as UP_TO
from ltbfe.solver._path import PathError, Step, follow
from ltbfe.solver._symmetric import Symmetric as Symmetric

__all__ = ["Modes", "NotPositiveDefinite", "PathError", "Step", "Stiffness", "eliminate", "follow", "lowest_modes"]
