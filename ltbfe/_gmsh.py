"""gmsh has one global session. This is the only door to it."""

import ctypes
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from ltbfe._arrays import Array
from ltbfe._errors import SetupError

INSTALL = "sudo apt-get install libglu1-mesa libgl1 libxrender1 libxcursor1 libxft2 libxinerama1 libgomp1"
TRIANGLE, QUAD9 = 2, 10  # gmsh's numbers for these cells
_LOCK = threading.Lock()
_OPTIONS = {
    "General.Terminal": 0,
    "General.NumThreads": 1,
    "Mesh.Algorithm": 6,
    "Mesh.ElementOrder": 2,
    "Mesh.MeshSizeExtendFromBoundary": 1,
    "Mesh.MeshSizeFactor": 1,
    "Mesh.RecombinationAlgorithm": 1,
    "Mesh.RecombineAll": 0,
    "Mesh.SecondOrderIncomplete": 0,
    "Mesh.SecondOrderLinear": 1,
    "Mesh.Smoothing": 0,
    "Mesh.SubdivisionAlgorithm": 0,
}


@contextmanager
def model(**mesh_options: float) -> Iterator[Any]:
    """Yield `gmsh.model`, empty. A session that the caller's own program has open is left as it was."""
    try:
        import gmsh
    except OSError as error:
        raise SetupError(f"gmsh cannot load a system library ({error}). On Debian or Ubuntu: {INSTALL}") from None
    options = _OPTIONS | {f"Mesh.{name}": value for name, value in mesh_options.items()}
    with _LOCK:
        borrowed = gmsh.isInitialized()
        if borrowed:
            current, before = gmsh.model.getCurrent(), {name: gmsh.option.getNumber(name) for name in options}
        else:
            with _keeping_sigpipe():
                gmsh.initialize(readConfigFiles=False, interruptible=False)
        try:
            for name, value in options.items():
                gmsh.option.setNumber(name, value)
            gmsh.model.add("ltbfe")
            yield gmsh.model
        finally:
            if borrowed:
                gmsh.model.remove()
                gmsh.model.setCurrent(current)
                for name, value in before.items():
                    gmsh.option.setNumber(name, value)
            else:
                gmsh.finalize()


@contextmanager
def _keeping_sigpipe() -> Iterator[None]:
    """gmsh resets this signal, after which a closed pipe or socket would kill the process.

    Python's `signal` module works in the main thread only, so its C functions are used.
    """
    if not hasattr(signal, "SIGPIPE"):
        yield
        return
    handler = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.c_int)(("PyOS_getsig", ctypes.pythonapi))(signal.SIGPIPE)
    try:
        yield
    finally:
        ctypes.pythonapi.PyOS_setsig(signal.SIGPIPE, ctypes.c_void_p(handler))


def surface_mesh(gmsh_model: Any, cell_type: int = QUAD9) -> tuple[Array, Array] | None:
    """Mesh the surfaces: the points and the cells, or None if cells of another type came out."""
    gmsh_model.geo.synchronize()
    gmsh_model.mesh.generate(2)
    types, numbers, nodes = gmsh_model.mesh.getElements(2)
    if list(types) != [cell_type]:
        return None
    tags, coordinates, _ = gmsh_model.mesh.getNodes(returnParametricCoord=False)
    by_tag = np.zeros((int(tags.max()) + 1, 3))
    by_tag[tags] = coordinates.reshape(-1, 3)
    used, cells = np.unique(nodes[0], return_inverse=True)
    return by_tag[used], cells.reshape(len(numbers[0]), -1)
