"""The nonlinear shell against 3D solids, the benchmarks of Sze et al., and AISC's twisting beam."""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice

import numpy as np
from scipy import sparse

from ltbfe._arrays import Array
from ltbfe._quad9 import NODE_PLACES
from ltbfe.shell import Equilibrium, Loads, Material, NonlinearShell, Shell
from ltbfe.solver import eliminate, follow
from ltbfe.verification._check import Check, by_shell, rows_of, table

_Surface = Callable[[Array, Array], Sequence[Array]]


def ultimate() -> Iterator[Check]:
    """Peak moments by 3D elastoplastic solids: CalculiX 2.20 with 20-node bricks and fillets, good to about 0.5 %."""
    for number, row in enumerate(rows_of("ultimate.jsonl"), 1):
        job = row["job"]
        case = f"{number}: {job['section'] if isinstance(job['section'], str) else 'welded'} {job['length']:g} m"
        yield Check(f"{case}, {job['loads'][0]['type']}", row["mu_kNm"], by_shell(job)["nonlinear"]["mu_kNm"], 0.015)


def second_order() -> Iterator[Check]:
    """AISC 360-22 Commentary, Table C-A-1.1 (c): a W18x65 with a bow, by beam theory without shear deformation."""
    for row in table("aisc_w18x65_twist.csv"):
        loads = [{"type": "udl", "value": row["wy_kip_per_ft"]}, {"type": "axial", "value": row["P_kip"]}]
        job = {"units": "us", "section": "W18x65", "length": 20, "material": {"E": 0.8 * 29_000, "G": 0.8 * 11_200}}
        found = by_shell(job | {"loads": loads, "nonlinear": {"shape": "bow", "steel": "elastic", "up_to": 1}})
        case, end = f"P = {row['P_kip']} kip", found["nonlinear"]
        yield Check(f"{case}, sideways", float(row["dx_in"]), end["sideways_mm"] / 25.4, 0.05)
        yield Check(f"{case}, twist", float(row["theta_rad"]), end["twist_rad"], 0.05)


class _Patch:
    """A shell of `along` x `across` elements on a surface over the unit square, and its supports and loads."""

    def __init__(self, surface: _Surface, along: int, across: int, thickness: float, material: Material) -> None:
        r, s = np.meshgrid(np.linspace(0, 1, 2 * along + 1), np.linspace(0, 1, 2 * across + 1), indexing="ij")
        self.node = np.arange(r.size).reshape(r.shape)
        i, j = (2 * index.reshape(-1, 1) for index in np.indices((along, across)))
        cells = self.node[i + NODE_PLACES[:, 0], j + NODE_PLACES[:, 1]]
        self.shell = Shell(np.reshape(surface(r, s), (3, -1)).T, cells, thickness, material)
        self.held, self.forces = np.zeros((r.size, 6), dtype=bool), np.zeros((r.size, 6))
        self.shares = np.array([1, *[4, 2] * across][:-1] + [1]) / (6 * across)  # of a line load across the far end

    def equations(self) -> Equilibrium:
        free = eliminate(sparse.eye_array(self.held.size, format="csr")[np.flatnonzero(self.held)])
        return Equilibrium(NonlinearShell(self.shell), free, Loads(self.forces))

    def against(self, name: str, columns: dict[str, tuple[int, int, int]]) -> Iterator[Check]:
        """Each row of a table. `columns` has the node, the axis and the sign of each displacement in it."""
        problem, state = self.equations(), None
        for row in table(f"sze_{name}.csv"):
            factor = float(next(iter(row.values())))
            *_, (state, *_) = follow(problem, 0.25, start=state, up_to=factor)
            for key, (node, axis, sign) in columns.items():
                moved = sign * float(state.displacements[6 * node + axis])
                if published := float(row[key]):  # three decimals are printed
                    yield Check(f"{name} at {factor:g}, {key}", published, moved, 0.01, 0.0005)


def sze() -> Iterator[Check]:
    """Sze, Liu and Lo (2004): two cantilevers, a slit annulus and a hinged roof, at large displacements."""
    for name, length, axis, load in (("shear", 10, 2, 4.0), ("moment", 12, 4, -50 * np.pi / 3)):
        strip = _Patch(lambda r, s, size=length: (size * r, s, 0 * r), 16, 1, 0.1, Material(1.2e6, 0))  # type: ignore[misc]
        strip.held[strip.node[0]] = strip.held[:, [1, 3, 5]] = True
        strip.forces[strip.node[-1], axis], tip = load * strip.shares, strip.node[-1, 1]
        yield from strip.against(f"cantilever_end_{name}", {"minus_U_tip": (tip, 0, -1), "W_tip": (tip, 2, 1)})

    def ring(r: Array, s: Array) -> Sequence[Array]:
        return (10 - 4 * s) * np.cos(2 * np.pi * r), (10 - 4 * s) * np.sin(2 * np.pi * r), 0 * r

    annulus = _Patch(ring, 36, 4, 0.03, Material(21e6, 0))
    annulus.held[annulus.node[0]], annulus.forces[annulus.node[-1], 2] = True, 0.8 * 4 * annulus.shares
    inner, outer = annulus.node[-1, [-1, 0]]
    yield from annulus.against("slit_annular_plate", {"W_A": (inner, 2, 1), "W_B": (outer, 2, 1)})

    roof = _Patch(lambda r, s: (254 * r, 2540 * np.sin(s / 10), 2540 * np.cos(s / 10)), 6, 6, 12.7, Material(3102.75))
    roof.held[roof.node[:, -1], :3] = True  # a quarter of it, hinged along its straight edge
    roof.held[roof.node[0, :, None], [0, 4, 5]] = roof.held[roof.node[:, 0, None], [1, 3, 5]] = True
    roof.forces[0, 2] = -3000 / 4
    peak = next(step for step in islice(follow(roof.equations(), 0.5), 100) if step.reached)
    limit = max(float(row["P_over_Pmax"]) for row in table("sze_hinged_roof_12.7.csv")[:20])
    yield Check("hinged roof, limit load", limit, peak.state.factor, 0.02)
