"""A CalculiX or Abaqus input deck with the model's own mesh, supports and loads: its steps, and what it lacks."""

from collections.abc import Iterator, Sequence

import numpy as np

from ltbfe._arrays import Array, gauss
from ltbfe._errors import InputError
from ltbfe._version import VERSION
from ltbfe.analysis import Buckling, RealBeam, Ultimate
from ltbfe.job import Job
from ltbfe.output._deck_model import Writer, cload

_PAST_THE_END = 1.15  # of ltbfe's ultimate load, so that the deck finds its own
_OUTPUT = ["*NODE FILE", "U", "*END STEP"]


def deck(job: Job, buckling: Buckling, imperfection: Array | None = None, abaqus: bool = False) -> str:
    """A linear buckling analysis or, with the nodes moved by an `imperfection`, an elastic nonlinear one."""
    if imperfection is not None:
        scale, writer = 0.9 * buckling.modes[0].factor, Writer(buckling.model, imperfection)
        return _deck(job, buckling, writer, scale, ["*STEP, NLGEOM, INC=200", "*STATIC", "0.1, 1.0, 1e-05, 0.1"])
    # The second field is CalculiX's accuracy, but Abaqus's largest eigenvalue.
    step = "*STEP" if buckling.beam.constant.empty else "*STEP, PERTURBATION"
    procedure = [step, "*BUCKLE", f"{job.model.modes}" + ", 1e-05" * (not abaqus)]
    # CalculiX looks for factors near 1 and misses those well below it.
    return _deck(job, buckling, Writer(buckling.model, 0.0), 0.5 * buckling.modes[0].factor, procedure)


def nonlinear_deck(job: Job, real: Ultimate, abaqus: bool = False) -> str:
    """The nonlinear analysis's own mesh, imperfection, residual stress and steel, under load control."""
    beam, result = real.walk.beam, real.figures
    writer = Writer(beam.model, real.collapse.imperfection, beam.constraints)
    if beam.steel:
        curve = zip(beam.steel.stresses, beam.steel.plastic_strains, strict=True)
        writer.plasticity = ["*PLASTIC", *(f"{stress:.8g}, {strain:.8g}" for stress, strain in curve)]
    lines = list(_initial_stress(beam, abaqus))
    if lines:  # it settles before any load
        lines += ["*STEP, NLGEOM", "*STATIC", "*END STEP"]
    scale = result.load_factor * (1.0 if result.ended_by == "up_to" else _PAST_THE_END)
    procedure = ["*STEP, NLGEOM, INC=500", "*STATIC", "0.1, 1.0, 0.001, 0.1"]
    return _deck(job, beam.buckling, writer, scale, procedure, lines)


def _initial_stress(beam: RealBeam, abaqus: bool) -> Iterator[str]:
    """σx at the 2 x 2 x 2 points of CalculiX's expanded element. Abaqus takes one value for an element.

    In steel that can yield, CalculiX 2.20 counts an initial stress twice. So it gets the plastic strain that causes it.
    """
    stress, structure = beam.residual.plates, beam.model.structure
    if not stress.any():
        return
    as_strain = bool(beam.steel) and not abaqus
    yield f"*INITIAL CONDITIONS, TYPE={'PLASTIC STRAIN' if as_strain else 'STRESS'}"
    per_stress = np.array([-1, structure.nu, structure.nu]) / structure.E if as_strain else np.array([1.0, 0, 0])
    (points, weights), reduced = gauss(3), gauss(2)[0]
    along = weights * (1 + 12 * np.outer(reduced - 0.5, points - 0.5))  # the straight line of least squares
    for element, values in enumerate(stress @ np.kron(along, along).T, 1):
        if abaqus:
            yield f"{element}, {values.mean():.6e}, 0, 0"
            continue
        for point, value in enumerate([*values] * 2, 1):
            yield f"{element}, {point}, " + ", ".join(f"{part:.6e}" for part in value * per_stress) + ", 0, 0, 0"


def _deck(
    job: Job, buckling: Buckling, writer: Writer, scale: float, procedure: list[str], before: Sequence[str] = ()
) -> str:
    beam, scale, nonlinear = buckling.beam, float(f"{scale:.3g}"), "*STATIC" in procedure
    if beam.structure.hangs:
        raise InputError("--to: a hanging beam's K is singular, which CalculiX cannot solve. Export a .msh or a .vtu.")
    constant, varying = writer.loads(beam.constant, 1.0), writer.loads(beam.loading, scale)
    steps = list(before)
    if constant:
        steps += ["*STEP, NLGEOM" if nonlinear else "*STEP", "*STATIC", *cload(constant), "*END STEP"]
    if nonlinear:
        varying = {key: constant.get(key, 0.0) + varying.get(key, 0.0) for key in constant | varying}
    head = [
        f"** ltbfe {VERSION}. Units: N, mm, MPa",
        f"** title: {job.title[:100].encode('ascii', 'replace').decode()}",
        f"** load scale: {scale:.10g}",
        "** The loads are the job's times this scale. Multiply a buckling factor, or the last step's time, by it.",
    ]
    return "\n".join([*head, *writer.model_lines(), *steps, *procedure, *cload(varying), *_OUTPUT, ""])


def omissions(buckling: Buckling) -> Iterator[str]:
    """What the deck cannot carry."""
    model, structure = buckling.model, buckling.model.structure
    junctions = structure.profile.sections[0].skeleton.junctions
    if model.calibration.spare.any():
        yield "The deck has bare plates without the fillets' torsional stiffness, so its Mcr is some 3 % to 9 % lower."
    if not junctions:
        yield "The deck's torsion constant is that of its own elements, and is not calibrated to the section's."
    if not structure.distortion:
        yield "With distortion = false, the deck keeps the cross-sections' shape through translations only."
    if len(junctions) < 2 and any(
        r.stiffness("warping") or r.stiffness("lateral_rotation") for r in structure.restraints
    ):
        yield "The deck cannot hold a plate's own rotation, which this shape's warping and lateral fixity need."
    if any(r.stiffness("vertical") and model.points.spread(r.bearing).arm.any() for r in structure.restraints):
        yield "In the deck a `bearing` beyond a flange's mid-surface acts at that surface."
    if buckling.modes[0].of_plates:
        yield (
            f"The deck's first mode is a {buckling.modes[0].kind} one, not the member mode. CalculiX's S8R is too "
            "stiff in thin plates unless the mesh is finer: see model.mesh."
        )
