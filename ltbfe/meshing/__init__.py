"""Private. A member's plates, meshed by gmsh."""

from ltbfe.meshing._mesh import PARTS, STIFFENERS, BeamMesh, Grid, mesh_beam
from ltbfe.meshing._panels import panel_limits

__all__ = ["BeamMesh", "Grid", "PARTS", "STIFFENERS", "mesh_beam", "panel_limits"]
