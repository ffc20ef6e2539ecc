"""Private. Plates from a structure, and a mesh from plates. The only importer of gmsh."""

from ltbfe.meshing._mesh import BeamMesh, mesh_beam
from ltbfe.meshing._panels import panel_limits
from ltbfe.meshing._plates import BOTTOM, STIFFENER, TOP, WEB, Grid

__all__ = ["BOTTOM", "STIFFENER", "TOP", "WEB", "BeamMesh", "Grid", "mesh_beam", "panel_limits"]
