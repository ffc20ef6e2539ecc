"""Residual stress along the beam, in MPa with tension positive. The patterns are those of I-sections."""

from typing import NamedTuple

import numpy as np

from ltbfe._arrays import Array, gauss
from ltbfe._quad9 import CENTRE_NODE, VALUES
from ltbfe.analysis._local import K_OUTSTAND, critical_stress
from ltbfe.analysis._model import Model
from ltbfe.job import Job
from ltbfe.meshing import PARTS
from ltbfe.sections import BOTTOM_FLANGE, TOP_FLANGE, WEB, Section

# Rolled sections (ECCS): the peak is a share of 235 MPa whatever the grade, and larger in stocky sections.
_ROLLED_BASIS, _STOCKY, _STOCKY_SHARE, _DEEP_SHARE = 235.0, 1.2, 0.5, 0.3
# Welded ones: fy near the weld and -fy/4 further off. The distances are shares of the flange's width or web's depth.
_WELD_DISTANCES, _WELD_STRESSES = (0.075, 0.125), (1.0, -0.25)
_SAMPLES = (np.arange(16) + 0.5) / 16 - 0.5  # across the strip of plate that a Gauss point stands for
# A plate cannot hold more than its buckling stress, and real ones have bowed well before that.
_MOST_OF_BUCKLING, _K_INTERNAL = 0.5, 4.0
_FLANGES = PARTS.index(BOTTOM_FLANGE), PARTS.index(TOP_FLANGE)


def has_pattern(section: Section) -> bool:
    """Whether it is a web between two flanges that stand out on both sides."""
    skeleton = section.skeleton
    return section.has(TOP_FLANGE) and section.has(BOTTOM_FLANGE) and skeleton.symmetric and len(skeleton.webs) == 1


def pattern_of(job: Job) -> str:
    """ "rolled", "welded" or "none": as the job gives it, or else by how the beam is made."""
    assert job.nonlinear
    if not has_pattern(job.section[0].section()):
        return "none"
    return job.nonlinear.residual_stress or ("none" if job.nonlinear.steel == "elastic" else job.fabrication)


class Residual(NamedTuple):
    plates: Array  # σx at each element's Gauss points, (element, 9)
    bars: Array
    share: float = 1.0  # of the pattern, in the plate that is most slender


def residual_stress(model: Model, pattern: str, fy: float, bars: Array, areas: Array) -> Residual:
    """In the plates, and in the junctions' bars of these nodes and areas. No cross-section has a resultant."""
    mesh, shell, structure = model.mesh, model.shell, model.structure
    if pattern == "none":
        return Residual(np.zeros(shell.areas.shape), np.zeros(len(bars)))
    on_flange = np.isin(mesh.part, _FLANGES)[:, None]
    carries = on_flange | ((mesh.part == PARTS.index(WEB)) & (structure.corrugation is None))[:, None]
    x, y, z = (VALUES @ mesh.points[mesh.cells]).transpose(2, 0, 1)
    low, high = (structure.profile.level(edge, x) for edge in ("web_bottom", "web_top"))
    widths = _flange_widths(model)
    size, place = np.where(on_flange, widths[:, None], high - low), np.where(on_flange, y, z - low)

    def from_junction(places: Array) -> Array:
        share = np.abs(places) / size[..., None]
        return np.where(on_flange[..., None], share, np.minimum(share, 1 - share))

    if pattern == "rolled":
        stocky = structure.profile.depth <= _STOCKY * widths.max()
        peak = squeeze = min(_ROLLED_BASIS, fy) * (_STOCKY_SHARE if stocky else _DEEP_SHARE)
        stress = peak * (1 - 4 * from_junction(place[..., None])[..., 0])
    else:
        peak, squeeze = fy, -fy * _WELD_STRESSES[1]
        stress = fy * np.interp(from_junction(_strips(model, place)), _WELD_DISTANCES, _WELD_STRESSES).mean(axis=-1)
    k, free_width = np.where(on_flange, K_OUTSTAND, _K_INTERNAL), np.where(on_flange, size / 2, size)
    buckling = critical_stress(k, free_width, shell.thickness[:, None], structure)
    shares = np.where(carries, np.minimum(_MOST_OF_BUCKLING * buckling / squeeze, 1), 1)

    middles = mesh.points[bars[:, 1]]
    slices = model.slice_of(np.append(x, middles[:, 0]))
    lengths = np.diff(model.cuts.x[::2])[slices[x.size :]]
    volumes = np.append(shell.areas * shell.thickness[:, None] * carries, areas * lengths)
    every = _balanced(np.append(shares * stress, peak + 0 * areas), volumes, np.append(z, middles[:, 2]), slices)
    every = np.clip(every, -fy, fy)
    return Residual(every[: x.size].reshape(x.shape), every[x.size :], float(shares.min()))


def _flange_widths(model: Model) -> Array:
    """For each element of a flange, that flange's whole width there."""
    mesh = model.mesh
    widths, tips = np.zeros(len(mesh.cells)), np.abs(mesh.points[mesh.cells, 1]).max(axis=1)
    for flange in (mesh.part == part for part in _FLANGES):
        slices, widest = model.slice_of(mesh.points[mesh.cells[flange, CENTRE_NODE], 0]), np.zeros(len(mesh.x))
        np.maximum.at(widest, slices, 2 * tips[flange])
        widths[flange] = widest[slices]
    return widths


def _strips(model: Model, places: Array) -> Array:
    """Samples across the strip that each Gauss point stands for, so that a narrow peak is neither missed nor spread."""
    across = np.ptp(model.mesh.points[model.mesh.cells, 1:], axis=1).max(axis=1)[:, None]
    middle, (outer_share, inner_share, _) = places.mean(axis=1, keepdims=True), gauss(3)[1]
    outer = np.abs(places - middle) > 0.2 * across
    centres = middle + np.sign(places - middle) * outer * across * (1 - outer_share) / 2
    return centres[..., None] + (np.where(outer, outer_share, inner_share) * across)[..., None] * _SAMPLES


def _balanced(stress: Array, volumes: Array, z: Array, slices: Array) -> Array:
    """Less each slice's axial force and moment, which the steel sheds as it is free to shorten and bend."""
    shapes = np.array([np.ones(len(z)), z])
    gram = np.array([[np.bincount(slices, volumes * a * b) for a in shapes] for b in shapes]).transpose(2, 0, 1)
    resultants = np.array([np.bincount(slices, volumes * stress * a) for a in shapes]).T
    plane = np.linalg.solve(gram, resultants[..., None])[slices, :, 0]
    return (stress - np.sum(plane.T * shapes, axis=0)) * (volumes != 0)


def in_element_frames(model: Model, along_beam: Array) -> Array:
    """σx at the Gauss points as (σxx, σyy, τxy) in each element's own axes."""
    c, s = model.shell.frames[:, :2, 0].T
    return along_beam[..., None] * np.column_stack([c * c, s * s, c * s])[:, None]
