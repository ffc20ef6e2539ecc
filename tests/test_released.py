"""What a release offered still works, and gives the same answers. The factors only guard against change."""

import json

import pytest
from helpers import ROOT
from released import survey

import ltbfe

RECORD = json.loads((ROOT / "tests/released/0.1.0.json").read_text(encoding="utf-8"))
ANSWERS = RECORD["examples"] | RECORD["random"]


def test_every_name_is_there_and_takes_the_same_arguments():
    today = survey.names()
    for name, released in RECORD["names"].items():
        assert name in today
        if released is None:
            continue
        now = {parameter: (kind, default) for parameter, kind, default in today[name]}
        positional = [parameter for parameter, kind, _ in released if kind.startswith("POSITIONAL")]
        assert list(now)[: len(positional)] == positional, name
        for parameter, kind, default in released:
            now_kind, now_default = now.pop(parameter)
            assert now_kind == kind, name
            assert default in (None, now_default), name
        assert all(default is not None for _, default in now.values()), f"{name} needs a new argument"


def test_every_command_has_its_flags():
    today = survey.flags()
    for command, flags in RECORD["flags"].items():
        assert today[command][0] == flags[0]
        assert set(flags) <= set(today[command])


def test_every_section_keeps_its_name():
    for name in RECORD["sections"].split():
        assert ltbfe.Job(section=name, length=4, loads=[{"type": "udl", "value": 1}]).to_dict()["section"] == name


def test_results_and_sweeps_keep_their_keys_and_the_order_of_their_columns():
    result = ltbfe.solve(survey.SWEEP)
    assert set(RECORD["result_keys"]) <= survey.dotted(result.to_dict())
    columns = list(ltbfe.sweep(survey.SWEEP, workers=1).columns)
    assert columns[: len(RECORD["columns"])] == RECORD["columns"]


@pytest.mark.parametrize("name", ANSWERS)
def test_the_factors_have_not_moved(name):
    released = ANSWERS[name]
    today = survey.answer(released["job"])
    assert today["beam_theory"] == (released["beam_theory"] and pytest.approx(released["beam_theory"], rel=0.005))
    assert today["first"] == pytest.approx(released["first"], rel=0.005)
    if released["first_kind"] != "local":
        assert today["first_kind"] == released["first_kind"]
        assert today["load_factor"] == pytest.approx(released["load_factor"], rel=0.005)
        assert today["mcr_kNm"] == pytest.approx(released["mcr_kNm"], rel=0.005)
