"""A stiffened panel under an even compression of 100 MPa.

The mesh comes from: gmsh -2 meshes/stiffened_panel.geo
"""

from pathlib import Path

import ltbfe
from ltbfe.shell import Material, PlateMesh, analyse

result = analyse(
    PlateMesh.read(Path(__file__).with_suffix(".msh")),
    thickness={"plate": 8, "stiffener": 10},
    material=Material(E=210_000, nu=0.3),
    supports={
        "fixed plate end": ["ux", "uz"],
        "fixed stiffener end": ["ux", "uy"],
        "loaded plate end": ["uz"],
        "loaded stiffener end": ["uy"],
        "sides": ["uz"],
    },
    loads={"loaded plate end": (-100 * 800 * 8, 0, 0), "loaded stiffener end": (-100 * 80 * 10, 0, 0)},
    modes=2,
)
print(f"It buckles at {100 * result.factors[0]:.0f} MPa.")
ltbfe.draw(result, "results/stiffened_panel.png")
