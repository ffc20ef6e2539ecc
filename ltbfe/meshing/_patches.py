"""Where a stiffener's plate joins the web and the flanges, and where its own nodes lie."""

import numpy as np

from ltbfe._arrays import Array
from ltbfe.member import Plates, Stiffener
from ltbfe.meshing._body import Patch
from ltbfe.meshing._section_mesh import SectionMesh


def patch_of(plates: Plates, section: SectionMesh, stiffener: Stiffener, side: int, station: int, y: Array) -> Patch:
    """`y` is that of the section's nodes at the stiffener's station."""

    def present(plate: int) -> bool:
        return plates.strakes[plate].start <= stiffener.x <= plates.strakes[plate].end

    web = section.along([plate for plate in plates.web if present(plate)])
    flanges: list[list[int]] = []
    for line in plates.web_edges:
        flanges.append([])
        for plate, far in plates.outstand(line, side):
            nodes = section.of_plate[plate][:: 1 if plates.strakes[plate].lines[1] == far else -1]
            flanges[-1] += nodes[1:].tolist() if present(plate) else []
    wanted = stiffener.reach or np.inf
    # As many columns as reach the edge on the widest flange; an even number, for whole elements.
    reaches = max((np.abs(y[nodes[1::2]] - y[web[0]]) for nodes in flanges if nodes), key=max, default=np.zeros(1))
    columns = 2 + 2 * int(np.argmin(np.abs(reaches - min(wanted, reaches.max()))))
    columns = min(columns, *(len(nodes) for nodes in flanges if nodes), columns)
    return Patch(station, tuple(web.tolist()), tuple(flanges[0][:columns]), tuple(flanges[1][:columns]), columns, side)


def patch_points(patch: Patch, stiffener: Stiffener, section: Array, widest: float) -> Array:
    """The y and z of a patch's nodes (column, row, 2), from those of the section's nodes (node, 2)."""
    web = section[list(patch.web)]
    up = ((web[:, 1] - web[0, 1]) / (web[-1, 1] - web[0, 1]))[:, None]
    outward = np.linspace(0, 1, patch.columns + 1)
    edges = [
        np.vstack([[0, 0], section[list(nodes)] - root]) if nodes else None
        for nodes, root in ((patch.bottom, web[0]), (patch.top, web[-1]))
    ]
    given = next((edge * [1, 0] for edge in edges if edge is not None), np.outer(outward, [patch.side * widest, 0]))
    bottom, top = (given if edge is None else edge for edge in edges)
    points = web + (1 - up) * bottom[:, None] + up * top[:, None]
    if stiffener.reach is not None:  # where a flange has no node at its edge, only its first row of elements leans
        inside = np.ones(len(web))
        inside[:2], inside[-2:] = (0, 0.5) if patch.bottom else (1, 1), (0.5, 0) if patch.top else (1, 1)
        miss = web[:, 0] + patch.side * stiffener.reach - points[-1, :, 0]
        fits = max(abs(bottom[-1, 0]), abs(top[-1, 0]))
        points[..., 0] += np.outer(outward, inside * miss) * (abs(fits - stiffener.reach) > 1e-6 * fits)
    return points
