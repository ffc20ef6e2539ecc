"""Residual stress along the beam, in MPa with tension positive. The patterns are those of I-sections."""

import numpy as np

from ltbfe._arrays import Array, gauss, locate
from ltbfe._quad9 import CENTRE_NODE, VALUES
from ltbfe.analysis._model import Model
from ltbfe.job import Job
from ltbfe.meshing import PARTS
from ltbfe.sections import BOTTOM_FLANGE, TOP_FLANGE, WEB, Section

# Rolled sections (ECCS): the peak is a share of 235 MPa whatever the grade, and larger in stocky sections.
_ROLLED_BASIS, _STOCKY, _STOCKY_SHARE, _DEEP_SHARE = 235.0, 1.2, 0.5, 0.3
# Welded ones: fy near the weld and -fy/4 further off. The distances are shares of the flange's width or web's depth.
_WELD_DISTANCES, _WELD_STRESSES = (0.075, 0.125), (1.0, -0.25)
_SAMPLES = (np.arange(16) + 0.5) / 16 - 0.5  # across the strip of plate that a Gauss point stands for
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


def residual_stress(model: Model, pattern: str, fy: float, bars: Array, areas: Array) -> tuple[Array, Array]:
    """σx at each element's Gauss points (element, 9), and in each bar. No cross-section has a resultant."""
    mesh, shell = model.mesh, model.shell
    if pattern == "none":
        return np.zeros(shell.areas.shape), np.zeros(len(bars))
    on_web, on_flange = mesh.part == PARTS.index(WEB), np.isin(mesh.part, _FLANGES)
    carries = (on_flange | (on_web & (model.structure.corrugation is None)))[:, None]
    x, y, z = (VALUES @ mesh.points[mesh.cells]).transpose(2, 0, 1)
    ends, profile = model.cuts.x[::2], model.structure.profile
    low, high = (profile.level(edge, x) for edge in ("web_bottom", "web_top"))

    slices = locate(ends, x)[0]
    width, tips = np.zeros(x.shape), np.abs(mesh.points[mesh.cells, 1]).max(axis=1)
    for flange in (mesh.part == part for part in _FLANGES):
        own = locate(ends, mesh.points[mesh.cells[flange, CENTRE_NODE], 0])[0]
        widest = np.zeros(len(ends))
        np.maximum.at(widest, own, 2 * tips[flange])
        width[flange] = widest[own, None]
    size = np.where(on_flange[:, None], width, high - low)
    # Each Gauss point takes the mean over its own strip, so that a narrow peak is neither missed nor spread.
    across = np.ptp(mesh.points[mesh.cells, 1:], axis=1).max(axis=1)
    place = np.where(on_flange[:, None], y, z - low)
    middle = place.mean(axis=1, keepdims=True)
    outer = np.abs(place - middle) > 0.2 * across[:, None]
    outer_share, inner_share = gauss(3)[1][:2]
    centre = middle + np.sign(place - middle) * outer * across[:, None] * (1 - outer_share) / 2
    samples = centre[..., None] + (np.where(outer, outer_share, inner_share) * across[:, None])[..., None] * _SAMPLES

    def from_junction(places: Array) -> Array:
        share = np.abs(places) / size[..., None]
        return np.where(on_flange[:, None, None], share, np.minimum(share, 1 - share))

    if pattern == "rolled":
        stocky = profile.depth <= _STOCKY * width.max()
        peak = min(_ROLLED_BASIS, fy) * (_STOCKY_SHARE if stocky else _DEEP_SHARE)
        stress = peak * (1 - 4 * from_junction(place[..., None])[..., 0])
    else:
        peak = fy
        stress = fy * np.interp(from_junction(samples), _WELD_DISTANCES, _WELD_STRESSES).mean(axis=-1)

    # Take off each slice's axial force and moment, as the steel does when it is free to shorten and bend.
    volumes = np.append(shell.areas * shell.thickness[:, None] * carries, 0 * areas)
    middles = mesh.points[bars[:, 1]]
    slices = np.append(slices, locate(ends, middles[:, 0])[0])
    volumes[x.size :] = areas * np.diff(ends)[slices[x.size :]]
    stress, shapes = np.append(stress, peak + 0 * areas), np.array([1 + 0 * volumes, np.append(z, middles[:, 2])])
    gram = np.array([[np.bincount(slices, volumes * a * b) for a in shapes] for b in shapes]).transpose(2, 0, 1)
    resultants = np.array([np.bincount(slices, volumes * stress * a) for a in shapes]).T
    plane = np.linalg.solve(gram, resultants[..., None])[slices, :, 0]
    stress = np.clip(stress - np.sum(plane.T * shapes, axis=0), -fy, fy) * (volumes != 0)
    return stress[: x.size].reshape(x.shape), stress[x.size :]


def in_element_frames(model: Model, along_beam: Array) -> Array:
    """σx at the Gauss points as (σxx, σyy, τxy) in each element's own axes."""
    c, s = model.shell.frames[:, :2, 0].T
    return along_beam[..., None] * np.column_stack([c * c, s * s, c * s])[:, None]
