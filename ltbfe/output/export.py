"""The model for other programs: its mesh, a deck, and either with a mode as the imperfection."""

import re
from pathlib import Path

import meshio
import numpy as np

from ltbfe._errors import InputError
from ltbfe._files import replacing, write_text
from ltbfe.analysis import Solution, analyse, fields_of
from ltbfe.job import Job, units
from ltbfe.meshing import PARTS
from ltbfe.output._deck import deck, nonlinear_deck, omissions
from ltbfe.output.stored import as_mesh


def export(
    job: Job, to: Path, imperfection: str | None = None, mode: int | None = None, abaqus: bool = False
) -> list[str]:
    """Write the file, and return the result's warnings and those about what the file cannot carry."""
    kind = to.suffix.lower()
    if kind not in (".msh", ".vtu", ".inp"):
        raise InputError(f"--to: {to.name} must end in .msh or .vtu for the mesh, or .inp for a deck.")
    if mode is not None and imperfection is None:
        raise InputError("--mode: it chooses the imperfection's shape, so it needs --imperfection.")
    if abaqus and kind != ".inp":
        raise InputError("--abaqus: it is for a deck, which ends in .inp.")
    if job.nonlinear and imperfection is not None:
        raise InputError("--imperfection: this job has its own, in `nonlinear`. Change that one.")
    amplitude = None if imperfection is None else _amplitude(imperfection, 1e3 * job.length)
    figures, buckling, real = analyse(job)
    fields = fields_of(real.walk.beam.buckling if real else buckling)
    if real and kind == ".inp":
        write_text(to, nonlinear_deck(job, real, abaqus))
        control = "The deck is under load control, so its ultimate load is that of its last increment that converges."
        return [*figures["warnings"], control, *omissions(real.walk.beam.buckling)]
    offset = None if amplitude is None else amplitude * Solution(figures, fields)._mode(mode)[0]
    offset = real.collapse.imperfection if real else offset
    if kind == ".inp":
        write_text(to, deck(job, buckling, offset, abaqus))
        return [*figures["warnings"], *omissions(buckling)]
    mesh = as_mesh(fields if offset is None else fields._replace(points=fields.points + offset))
    with replacing(to) as scratch:
        if kind == ".vtu":
            mesh.write(scratch, "vtu")
        else:
            groups = {"gmsh:physical": [fields.part + 1], "gmsh:geometrical": [fields.part + 1]}
            names = {PARTS[part]: np.array([part + 1, 2]) for part in np.unique(fields.part)}
            meshio.Mesh(mesh.points, mesh.cells, cell_data=groups, field_data=names).write(
                scratch, "gmsh22", binary=True
            )
    return figures["warnings"]


def _amplitude(text: str, length: float) -> float:
    share = re.fullmatch(r"\s*L\s*/\s*(.+)", text, re.IGNORECASE)
    try:
        amplitude = length / units.convert(share[1], units.PLAIN) if share else units.convert(text, units.SIZE)
    except (ValueError, ZeroDivisionError):
        amplitude = 0.0
    if not 0 < abs(amplitude) <= length / 10:
        raise InputError(f"--imperfection: {text!r} must be like L/1000, 8 (mm) or '0.3 in', and at most L/10.")
    return amplitude
