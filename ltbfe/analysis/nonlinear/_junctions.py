"""Bars along the junctions, for the steel that mid-surface plates miss in the fillets or count twice."""

import numpy as np

from ltbfe._arrays import Array
from ltbfe._cache import cached
from ltbfe.analysis._model import Model
from ltbfe.sections import CORNER, Section, constants, moduli

_FAR = 0.25  # of the depth: junctions this far from the plastic axis can make up Wpl


@cached
def _area(section: Section, column: bool) -> float:
    """That of each bar, which makes Wpl exact; or A, in a column or where a junction is near the plastic axis."""
    skeleton, (_, plastic, axis) = section.skeleton, moduli(section)
    if not skeleton.junctions or skeleton.cells or section.has(CORNER):
        return 0.0
    levers = [abs(skeleton.vertices[vertex][1] - axis) for vertex in skeleton.junctions]
    if column or min(levers) < _FAR * section.h:
        return (constants(section).A - sum(plate.width * plate.t for plate in section.plates)) / len(levers)
    for plate in section.plates:
        a, b = plate.start[1] - axis, plate.end[1] - axis
        plastic -= plate.width * plate.t * (abs(a + b) / 2 if a * b >= 0 else (a * a + b * b) / (2 * abs(b - a)))
    return plastic / sum(levers)


def junction_bars(model: Model, column: bool) -> tuple[Array, Array]:
    """The bars' nodes (bar, 3) and areas. A `column` carries no moment."""
    cuts, profile = model.cuts, model.structure.profile
    junctions = cuts.section.of_line[profile.sections[0].skeleton.junctions]
    areas = np.interp(cuts.x[1::2], profile.knots, [_area(section, column) for section in profile.sections])
    there = np.broadcast_to(cuts.node_width[:, junctions] > 0, (len(cuts.x), len(junctions)))[1::2]
    carries = model.structure.corrugation is None  # a corrugated web adds nothing to the flanges
    element, junction = np.nonzero(there & (np.abs(areas) > 1e-6 * profile.start.A)[:, None] & carries)
    return model.mesh.node[2 * element[:, None] + np.arange(3), junctions[junction, None]], areas[element]
