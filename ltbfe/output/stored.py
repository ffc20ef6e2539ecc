"""A result on disk: result.json for the figures, and modes.vtu for the mesh and its fields.

A nonlinear analysis adds collapse.vtu with all its steps, and the same for ParaView as steps.pvd and steps/.
"""

import json
import logging
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import meshio
import numpy as np

from ltbfe._errors import InputError
from ltbfe._files import replacing, write_text
from ltbfe._folders import renewing
from ltbfe._version import RESULT_FORMAT
from ltbfe.analysis import STRESSES, Collapse, Fields, Solution
from ltbfe.job import name_of, read_job

FIGURES, FIELDS, PICTURE = "result.json", "modes.vtu", "mode.png"
COLLAPSE, SERIES, STEPS = "collapse.vtu", "steps.pvd", "steps/step_*.vtu"
PATH_PICTURES = {"path": "path.png", "collapse": "collapse.png"}


def as_json(figures: Any) -> str:
    return json.dumps(figures, indent=2, allow_nan=False)


def as_mesh(fields: Fields) -> meshio.Mesh:
    point_data = {
        "member_mode": fields.member_mode,
        **{f"mode_{number}": mode for number, mode in enumerate(fields.modes, 1)},
        **{f"stress_{name}_MPa": values for name, values in zip(STRESSES, fields.stress.T, strict=True)},
    }
    cell_data = {"part": [fields.part], "thickness_mm": [fields.thickness]}
    return meshio.Mesh(fields.points, [("quad9", fields.cells)], point_data, cell_data)


def other_job(folder: Path, job: dict[str, Any]) -> str | None:
    """The name of the beam whose result is in the folder, unless there is none or it is this job's."""
    if not (folder / FIGURES).is_file():
        return None
    try:
        stored = read_job(json.loads((folder / FIGURES).read_bytes())["job"])
    except (OSError, ValueError, TypeError, KeyError, RecursionError):
        return "not readable"
    return None if stored.to_dict() == job else name_of(stored)


def save(solution: Solution, folder: Path) -> None:
    """No file of record replaces an older one until all are written."""
    if other := other_job(folder, solution._figures["job"]):
        logging.getLogger("ltbfe").warning(f"{folder} held the result of another job ({other}), which is replaced.")
    steps = solution._fields.collapse
    derived = [PICTURE, SERIES, STEPS, *PATH_PICTURES.values(), *[COLLAPSE] * (steps is None)]
    with renewing(folder / FIGURES, derived), ExitStack() as stack:
        figures, fields = (stack.enter_context(replacing(folder / name)) for name in (FIGURES, FIELDS))
        figures.write_text(as_json(solution._figures) + "\n", encoding="utf-8")
        as_mesh(solution._fields).write(fields, "vtu")
        if steps:
            data = {f"displacement_mm_{n}": values for n, values in enumerate(steps.displacements)}
            data |= {f"plastic_strain_{n}": values for n, values in enumerate(steps.plastic_strain)}
            mesh = meshio.Mesh(steps.points, [("quad9", steps.cells)], data | {"imperfection_mm": steps.imperfection})
            mesh.write(stack.enter_context(replacing(folder / COLLAPSE)), "vtu")
    if steps:
        _save_series(steps, solution._figures["nonlinear"]["path"]["load_factor"], folder)


def _save_series(steps: Collapse, factors: list[float], folder: Path) -> None:
    """Time counts the steps, because the load factor falls past a peak."""
    entries = ""
    for number, factor in enumerate(factors):
        data = {"displacement_mm": steps.displacements[number], "plastic_strain": steps.plastic_strain[number]}
        name, loaded = STEPS.replace("*", f"{number:03}"), {"load_factor": [np.full(len(steps.cells), factor)]}
        with replacing(folder / name) as scratch:
            meshio.Mesh(steps.points + steps.imperfection, [("quad9", steps.cells)], data, loaded).write(scratch, "vtu")
        entries += f'<DataSet timestep="{number}" file="{name}"/>\n'
    write_text(folder / SERIES, f'<VTKFile type="Collection">\n<Collection>\n{entries}</Collection>\n</VTKFile>\n')


def _load_steps(file: Path, figures: dict[str, Any]) -> Collapse | None:
    if not figures.get("nonlinear"):
        return None
    mesh, numbers = meshio.vtu.read(file), range(len(figures["nonlinear"]["path"]["load_factor"]))
    series = (
        np.array([mesh.point_data[f"{name}_{n}"] for n in numbers]) for name in ("displacement_mm", "plastic_strain")
    )
    return Collapse(mesh.points, mesh.cells_dict["quad9"], mesh.point_data["imperfection_mm"], *series)


def is_result(path: Path) -> bool:
    """Whether `path` is a saved result, or its folder, rather than a job."""
    if path.is_dir() or path.suffix == ".vtu":
        return True
    try:
        return path.suffix == ".json" and path.stat().st_size < 10**7 and "load_factor" in json.loads(path.read_bytes())
    except (OSError, ValueError, TypeError, RecursionError):
        return False


def load(path: Path) -> tuple[dict[str, Any], Fields]:
    file = path / FIGURES if path.is_dir() else path.with_name(FIGURES) if path.suffix == ".vtu" else path
    try:
        figures = json.loads(file.read_bytes())
        if figures["format"] != RESULT_FORMAT:
            raise InputError(f"{file}: format {figures['format']} needs a newer ltbfe than this one.")
        mesh = meshio.vtu.read(file.with_name(FIELDS))
        data = mesh.point_data
        modes = np.array([data[f"mode_{number + 1}"] for number in range(len(figures["modes"]))])
        stress = np.column_stack([data[f"stress_{name}_MPa"] for name in STRESSES])
        part, thickness = (mesh.cell_data[name][0] for name in ("part", "thickness_mm"))
        return figures, Fields(
            mesh.points,
            mesh.cells_dict["quad9"],
            part,
            thickness,
            data["member_mode"],
            modes,
            stress,
            _load_steps(file.with_name(COLLAPSE), figures),
        )
    except InputError:
        raise
    except OSError as error:
        raise InputError(f"{error.filename}: cannot be read: {error.strerror}.") from None
    except Exception as error:  # damaged XML, base64 and zlib each raise their own kind
        raise InputError(f"{file}: this is not a whole ltbfe result ({type(error).__name__}).") from None
