"""The initial shape of the beam, as displacements of all the shell's unknowns."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ltbfe._arrays import Array
from ltbfe._errors import InputError
from ltbfe.analysis._buckling import Buckling
from ltbfe.analysis._cuts import RZ, U, V, W
from ltbfe.analysis._model import Model
from ltbfe.job import NonlinearSpec
from ltbfe.member import RIGID, Structure
from ltbfe.solver import lowest_modes

# EN 1993-1-5, Table C.2: a panel bows by its width over 200, and an outstand twists by 1/50.
_PANEL_BOW, _OUTSTAND_TWIST = 1 / 200, 1 / 50
_ACCOMPANYING = 0.7  # C.5 (5): the share of an imperfection that goes with the leading one
_LARGEST = 0.1  # of the length
_HOLDING = 1e3  # springs that hold the junctions, over the plates' E t


class Imperfection(NamedTuple):
    shape: Array
    size: float  # in mm

    @staticmethod
    def none(model: Model) -> "Imperfection":
        return Imperfection(np.zeros(model.shell.size), 0.0)


def _braced_places(structure: Structure) -> list[float]:
    held = [r for r in structure.restraints if r.stiffness("lateral") == RIGID and not r.continuous]
    return sorted({restraint.start for restraint in held})


def member_imperfection(buckling: Buckling, settings: NonlinearSpec) -> Imperfection:
    """The member mode or a bow, sized by the largest offset of a junction or of a web's edge."""
    model, structure = buckling.model, buckling.model.structure
    if not settings.imperfection or buckling.held:
        return Imperfection.none(model)
    shape = _bow(model) if settings.shape == "bow" else buckling.member.shape
    junctions = model.cuts.section.of_line[structure.profile.sections[0].skeleton.junctions]
    nodes = model.mesh.node[:, np.concatenate([junctions, *(web[[0, -1]] for web in model.points.webs)])]
    nodes = nodes[nodes >= 0]
    sideways, upward = shape.reshape(-1, 6)[nodes][:, [V, W]].T
    offsets = upward if np.abs(upward).max() > 2 * np.abs(sideways).max() else sideways
    peak = np.argmax(np.abs(offsets) > 0.999 * np.abs(offsets).max())
    ends = np.union1d(_braced_places(structure), [0, structure.length])
    segment = np.diff(ends)[np.clip(ends.searchsorted(model.mesh.points[nodes[peak], 0]) - 1, 0, len(ends) - 2)]
    size = settings.amplitude(float(segment))
    if size > _LARGEST * structure.length:
        raise InputError(f"nonlinear.imperfection: {size:g} mm is more than a tenth of the length.")
    return Imperfection(shape * size / (np.sign(offsets[peak]) * np.abs(offsets).max()), size)


def _bow(model: Model) -> Array:
    """A half sine between each pair of braces, each the other way from the last. An overhang bends away."""
    (x, y, _), length = model.mesh.points.T, model.structure.length
    places, offset, slope = _braced_places(model.structure) or [0.0, length], 0 * x, 0 * x
    for number, (start, end) in enumerate(pairwise(places)):
        here, angle = (x >= start) & (x <= end), np.pi * (x - start) / (end - start)
        offset[here] = (-1) ** number * (end - start) * np.sin(angle[here])
        slope[here] += (-1) ** number * np.pi * np.cos(angle[here]) * (slope[here] == 0)
    for root, tip in ((places[0], 0.0), (places[-1], length)):
        if root != tip:
            here, angle = (x - root) * (tip - root) > 0, np.pi / 2 * (x - root) / (tip - root)
            offset[here] = abs(tip - root) * (1 - np.cos(angle[here]))
            slope[here] = np.sign(tip - root) * np.pi / 2 * np.sin(angle[here])
    shape = np.zeros((len(x), 6))
    shape[:, U], shape[:, V], shape[:, RZ] = -y * slope, offset, slope
    return shape.ravel()


def local_imperfection(buckling: Buckling, size: float | None) -> Imperfection:
    """The lowest local or distortional mode. Without a `size`, the plates' widths give one."""
    model, shape = buckling.model, _local_mode(buckling)
    if shape is None:
        return Imperfection.none(model)
    by_node = shape.reshape(-1, 6)
    moved = np.linalg.norm(by_node[:, :3], axis=1)
    if size is None:
        size = _ACCOMPANYING * float(moved.max() / np.max(moved / _tolerances(model)))
    peak = by_node[:, :3].flat[np.argmax(np.abs(by_node[:, :3]).ravel() > 0.999 * np.abs(by_node[:, :3]).max())]
    return Imperfection(shape * np.sign(peak) * size / moved.max(), size)


def _local_mode(buckling: Buckling) -> Array | None:
    if buckling.modes[0].of_plates:
        return buckling.modes[0].shape
    model, found = buckling.model, []
    spring = _HOLDING * model.structure.E * model.mesh.thickness.max()
    arms = np.repeat([1.0, model.structure.profile.depth, 1.0], len(model.cuts.x))
    for space in model.spaces:
        rows = sparse.diags_array(arms) @ model.motion.sections @ space.basis
        modes = lowest_modes(space.k.plus(rows.T @ rows, spring), buckling.state.kg(space), 1, buckling.limit)
        found += [(factor, space.basis @ vector) for factor, vector in zip(modes.factors, modes.vectors.T, strict=True)]
    return min(found, key=lambda mode: mode[0])[1] if found else None


def _tolerances(model: Model) -> Array:
    """The offset that the panel of each node may have."""
    cuts, skeleton = model.cuts, model.structure.profile.sections[0].skeleton
    allowed = np.zeros(len(model.mesh.points))
    for panel in skeleton.panels:
        nodes = cuts.along(panel.plates)
        width = np.hypot(*(c[:, nodes[-1]] - c[:, nodes[0]] for c in (cuts.y, cuts.z)))[:, None]
        own = model.mesh.node[:, nodes]
        share = _PANEL_BOW if all(panel.held) else _OUTSTAND_TWIST
        np.maximum.at(allowed, own[own >= 0], np.broadcast_to(share * width, own.shape)[own >= 0])
    return np.where(allowed > 0, allowed, _PANEL_BOW * model.structure.profile.depth)
