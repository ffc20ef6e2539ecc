"""A coped beam, held by its web at both ends, under 100 kN spread along its top.

The mesh comes from: gmsh -2 meshes/coped_beam.geo
"""

from pathlib import Path

import ltbfe
from ltbfe.shell import Material, PlateMesh, analyse

result = analyse(
    PlateMesh.read(Path(__file__).with_suffix(".msh")),
    thickness={"web": 7, "flanges": 12},
    material=Material(E=210_000),
    supports={"coped end": ["uy", "uz"], "far end": ["uy", "uz"], "corner": ["ux"]},
    loads={"top of web": (0, 0, -100e3)},
)
print(f"It sags {-result.displacements[:, 2].min():.2f} mm, and buckles under {100 * result.factors[0]:.0f} kN.")
result.write("results/coped_beam.vtu")
ltbfe.draw(result, "results/coped_beam.png")
