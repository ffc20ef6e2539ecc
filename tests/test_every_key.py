"""No key is ignored: each changes the answer where it stands, or a message says why it does not."""

import re
import typing

import pytest
from helpers import along, brace, job, moments, pattern, plates, point, udl
from pydantic import BaseModel

import ltbfe
from ltbfe.job import with_changes

TAPER = [plates(500, 10, 200, 16, at=0), plates(350, 10, 200, 16, at=8)]
HOLE = {"shape": "rectangle", "at": 1, "length": 300, "depth": 200}
SPRING = {"at": 3, "springs": {"lateral": 50}}
ANGLE = [{"from": [0, 0], "to": [0, 150], "t": 6}, {"from": [0, 150], "to": [90, 150], "t": 6}]
BASES = {
    "zed": job(udl(0.1), section={"shape": "zed", "h": 200, "b": 70, "lip": 20, "t": 2}),
    "angle": job(udl(0.1), section={"shape": "plates", "plates": ANGLE}),
    "diagram": job({"type": "moment_diagram", "x": [0, 4, 8], "values": [0, 5, 0]}),
    "corrugated": job(section=plates(300, 3, 150, 10), corrugation={"flat": 200, "run": 60, "depth": 50}),
    "detailed": job(
        udl([1, 5]),
        section=plates(400, 8, 160, 12),
        copes=[{"at": 0, "length": 150, "depth": 40}],
        cover_plates=[{"on": "top_flange", "b": 140, "t": 8, "from": 1, "to": 5}],
        longitudinal_stiffeners=[{"height": 50, "t": 8, "from": 1, "to": 5}],
        model={"mesh": "coarse"},
    ),
    "plain": job(udl()),
    "welded": job(udl(), section=plates(500, 10, 200, 16)),
    "tee": job(udl(1), section=plates(200, 10, 150, 14, shape="tee"), material={"fy": 235}, design={"code": "EC3"}),
    "taper": job(udl(), section=TAPER),
    "loaded": job(udl(), point(3), moments(10), pattern("end_moments", 1), {"type": "self_weight"}),
    "held": job(udl(), restraints=[SPRING, along(springs={"twist": 2}), brace(6)]),
    "fitted": job(udl(), length=2.5, stiffeners=[{"at": 2, "t": 10}], openings=[HOLE], model={"mesh": "coarse"}),
    "timber": job(udl(1), section={"shape": "rectangle", "h": 300, "b": 60}, material="C24", design="EC5"),
    "real": job(udl(), length=4, material="S235", nonlinear={}, model={"mesh": "coarse", "elements": 4}),
    "designed": job(udl(), material={"fy": 355}, design={"code": "EC3"}),
}
# Each key, a value for it, and the jobs in which it is set.
SETTINGS = {
    "units": ("us", "plain"), "length": (7, "plain"), "supports": ("warping-fixed", "plain"),
    "align": ("top", "plain taper"), "section": ("IPE400", "plain"), "section.name": ("IPE400", "welded"),
    "section.at": (2, "welded"), "section.shape": ("channel", "welded"), "section.flange": ("bottom", "welded tee"),
    **{f"section.{key}": (210, "welded tee") for key in ("h", "b", "b_top", "b_bottom")},
    **{f"section.{key}": (12, "welded tee") for key in ("tf", "tw", "tf_top", "tf_bottom", "r")},
    "loads.0.type": ("axial", "plain"), "loads.0.value": (12, "plain"), "loads.0.from": (1, "plain"),
    "loads.0.to": (5, "plain"), "loads.0.height": ("top", "plain"), "loads.0.constant": (True, "plain loaded"),
    "loads.1.at": (0, "loaded"), "loads.1.value": (0, "loaded"), "loads.2.left": (20, "loaded"),
    "loads.2.right": (20, "loaded"), "loads.3.name": ("udl_one_moment", "loaded"), "loads.3.ratio": (0, "loaded"),
    "loads.3.height": ("top", "loaded"),
    "restraints": ([brace(0)], "plain"), "restraints.0.at": (4, "held"), "restraints.1.from": (2, "held"),
    "restraints.1.to": (5, "held"), "restraints.0.fix": (["twist"], "held"), "restraints.3": (brace(6), "held"),
    "restraints.0.springs.warping": (0, "held"), "restraints.2.springs.warping": (30, "held"),
    **{f"restraints.{n}.height": ("top", "held") for n in range(3)},
    **{f"restraints.{n}.on": ("top_flange", "held") for n in range(3)},
    "stiffeners.0.at": (1.8, "fitted"), "stiffeners.0.t": (20, "fitted"), "stiffeners.0.width": (50, "fitted"),
    "stiffeners.0.sides": ("left", "fitted"), "openings.0.shape": ("hexagon", "fitted"),
    "openings.0.at": (1.2, "fitted"), "openings.0.count": (2, "fitted"), "openings.0.height": (50, "fitted"),
    **{f"openings.0.{key}": (90, "fitted") for key in ("diameter", "length", "depth", "radius", "spacing")},
    "material.grade": ("A992", "plain"), "material.E": (2e5, "plain"), "material.G": (7e4, "plain"),
    "material.nu": (0.2, "plain"), "material.fy": (100, "plain taper designed"), "material.fu": (500, "plain"),
    "material.density": (7000, "plain loaded"),
    "model.fillets": (False, "plain welded"), "model.distortion": (False, "plain"), "model.modes": (2, "plain"),
    "model.mesh": ("fine", "plain"), "model.elements": (20, "plain"), "model.tolerance": (0.01, "plain"),
    "model.max_dofs": (100, "plain"),
    "design.code": ("IS800", "designed plain"), "design.gamma_m": (1.2, "designed"),
    "design.fabrication": ("rolled", "tee"), "design": ({"code": "EC3", "fabrication": "welded"}, "designed"),
    "model.symmetry": (False, "plain tee"), "section.slope": ("8%", "welded tee"), "section.r_toe": (5, "welded"),
    "section.t": (3, "welded zed"), "section.lip": (15, "welded zed"), "section.plates": (ANGLE, "welded"),
    "section.plates.0.from": ([0, 20], "angle"), "section.plates.1.to": ([70, 150], "angle"),
    "section.plates.0.t": (7, "angle"), "loads.0.y": (30, "plain"), "loads.1.direction": ("sideways", "loaded"),
    "loads.0.x": ([0, 5, 8], "diagram"), "loads.0.values": ([0, 5, 9], "diagram"),
    "restraints.0.bearing": ("top", "held"), "restraints.1.springs.shear_panel": (50, "held"),
    "copes.0.at": ("100%", "detailed"), "copes.0.length": (250, "detailed"), "copes.0.depth": (60, "detailed"),
    "copes.0.on": ("bottom_flange", "detailed"), "cover_plates.0.on": ("bottom_flange", "detailed"),
    **{f"{key}.0.{name}": (value, "detailed") for key in ("cover_plates", "longitudinal_stiffeners")
       for name, value in (("from", 2), ("to", 6), ("t", 12))},
    "cover_plates.0.b": (120, "detailed"), "longitudinal_stiffeners.0.height": (-50, "detailed"),
    "longitudinal_stiffeners.0.width": (60, "detailed"), "longitudinal_stiffeners.0.sides": ("left", "detailed"),
    **{f"corrugation.{key}": (90, "corrugated") for key in ("flat", "run", "depth", "wavelength")},
    "corrugation.shape": ("sine", "corrugated"),
    "design.kmod": (0.6, "timber designed"), "nonlinear.imperfection": ("L/300", "real"),
    "nonlinear.shape": ("bow", "real"), "nonlinear.local_imperfection": (2, "real"), "nonlinear.up_to": (1, "real"),
    "nonlinear.residual_stress": ("none", "real"), "nonlinear.steel": ("elastic", "real"),
    "sweep": ({"length": [5]}, "plain"), "columns": ({"a": "keep"}, "plain"), "format": (9, "plain"),
}  # fmt: skip
ONLY_SHOWN = ("title", "display_units", *(f"project.{key}" for key in ("name", "number", "by", "checked", "date")))
CHANGES_NO_ANSWER = ("model.symmetry",)  # by design: test_core.py compares the two


def keys_of(table, prefix=""):
    def tables(annotation):
        if isinstance(annotation, type) and issubclass(annotation, BaseModel):
            yield annotation
        for inner in typing.get_args(annotation):
            yield from tables(inner)

    for name, field in table.model_fields.items():
        inner = [key for each in tables(field.annotation) for key in keys_of(each, f"{prefix}{field.alias or name}.")]
        yield from inner or [prefix + (field.alias or name)]


def test_every_key_is_tried():
    tried = [re.sub(r"\.\d", "", key) for key in (*SETTINGS, *ONLY_SHOWN)]
    assert [key for key in keys_of(ltbfe.Job) if not any(f"{name}.".startswith(f"{key}.") for name in tried)] == []


def answer(result):
    design = result.design and result.design["mb_rd_kNm"]
    return [
        result.load_factor,
        design or 0,
        result.nonlinear.load_factor if result.nonlinear else 0,
        len(result.modes),
        result.mesh["dofs"],
    ]


@pytest.mark.parametrize("key, base", [(key, base) for key, (_, bases) in SETTINGS.items() for base in bases.split()])
def test_a_key_changes_the_answer_or_a_message_says_why_not(key, base):
    before = ltbfe.solve(BASES[base])
    try:
        after = ltbfe.solve(with_changes(BASES[base], [(key, SETTINGS[key][0])]))
    except ltbfe.InputError as refusal:
        assert str(refusal).startswith(key.split(".")[0]) or "material.fy" in str(refusal)
        return
    said = [text for text in after.warnings if text not in before.warnings]
    if key in CHANGES_NO_ANSWER:
        assert answer(after) == pytest.approx(answer(before), rel=1e-6)
    elif answer(after) == pytest.approx(answer(before), rel=1e-7):
        assert any(key in text or key.split(".")[-1] in text for text in said)
    else:
        assert not any(text.startswith(f"{key} has no effect") for text in said)
