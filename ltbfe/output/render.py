"""Pictures of results. The drawing itself happens in a child process."""

import os
import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np

from ltbfe._errors import InputError, SetupError, choices
from ltbfe._files import replacing
from ltbfe.analysis import Solution
from ltbfe.job import figure
from ltbfe.output._scene import Scene
from ltbfe.output._staging import Surface, beam_scene
from ltbfe.shell import ShellResult

INSTALL = "sudo apt-get install libegl1 libgl1-mesa-dri libosmesa6"
SHOWS = ("mode", "modes", "stress", "diagrams", "collapse", "path")


def plot(solution: Solution, to: Path | None, mode: int | None = None, show: str = "mode") -> None:
    if show not in SHOWS:
        raise InputError(f"show: unknown value {show!r}. {choices(show, SHOWS)}")
    if show in ("stress", "diagrams", "path") and (to is None or to.suffix.lower() == ".gif"):
        raise InputError(f"show: {show} goes to a file. Give a .png to write it to.")
    if mode is not None and show in ("modes", "stress", "collapse", "path"):
        raise InputError(f"mode: it chooses one mode, and has no effect with show = {show}.")
    if to and show in ("diagrams", "path"):
        from ltbfe.output.load_path import path_plot
        from ltbfe.output.plots import diagrams, save_figure

        save_figure(path_plot(solution) if show == "path" else diagrams(solution, mode), to)
    elif show == "collapse":
        from ltbfe.output.load_path import collapse_scene

        paint(collapse_scene(solution, growing=bool(to and to.suffix.lower() == ".gif")), to)
    else:
        every = show == "modes" or (to is None and mode is None)
        paint(beam_scene(solution, "all" if every else show, mode), to)


def draw(result: ShellResult, to: str | os.PathLike[str] | None = None) -> None:
    """Draw the modes of an `ltbfe.shell` result, or its deflection if it has none.

    They go on one sheet if `to` is a .png, the first is animated if it is a .gif, and without it a
    window opens.
    """
    mesh = result.mesh
    surface = Surface(mesh.points, mesh.cells, 60_000)
    shapes = [
        (f"Mode {n}: load factor {figure(f)}", m)
        for n, (f, m) in enumerate(zip(result.factors, result.modes, strict=True), 1)
    ]
    largest = np.linalg.norm(result.displacements[:, :3], axis=1).max()
    shapes = shapes or [(f"Deflection: at most {figure(largest)}", result.displacements[:, :3] / largest)]
    views = [surface.mode_view(*shape) for shape in shapes]
    paint(surface.scene("", [], views, np.array([-0.55, -0.7, 0.5])), None if to is None else Path(to))


def paint(scene: Scene, to: Path | None) -> None:
    if to is None:
        if sys.platform == "linux" and not os.environ.get("DISPLAY"):
            raise SetupError("There is no display for a window. Write a picture instead, with --to mode.png.")
        _child("window", scene, "")
        return
    task = {".png": "picture", ".gif": "animation"}.get(to.suffix.lower())
    if task is None:
        raise InputError(f"{to}: a picture must be a .png, or a .gif for an animation.")
    with replacing(to) as scratch:
        scratch.touch()
        _child(task, scene, str(scratch))


def _child(task: str, scene: Scene, path: str) -> None:
    command = [sys.executable, "-m", "ltbfe.output._painter", task, path]
    done = subprocess.run(command, input=pickle.dumps(scene), capture_output=True, check=False)
    if done.returncode:
        last = (done.stderr.decode(errors="replace").strip().splitlines() or ["no message"])[-1]
        cause = "it crashed" if done.returncode < 0 else last[-200:]
        raise SetupError(f"VTK could not draw here ({cause}). On Debian or Ubuntu: {INSTALL}")
