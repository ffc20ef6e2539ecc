"""What a release stored opens in every later one. The files in stored/ are never regenerated."""

import json
import shutil

import numpy as np
import pytest
from helpers import ROOT, job, solve

import ltbfe
from ltbfe.batch import overview, row_job
from ltbfe.job import read_job
from ltbfe.output.report import result_page
from ltbfe.output.sweep_report import sweep_page

FORMAT_1, FORMAT_2 = ROOT / "tests/stored/format1", ROOT / "tests/stored/format2"


def test_a_result_of_format_1_opens_whole():
    result = ltbfe.Result.load(FORMAT_1 / "result")
    assert result.to_dict() == json.loads((FORMAT_1 / "result/result.json").read_text())
    assert result.shape(1).shape == result.points.shape == (429, 3)
    assert ltbfe.solve(result.job).mcr_kNm == pytest.approx(result.mcr_kNm, rel=0.006)


def test_a_sweep_of_format_1_opens_whole(tmp_path):
    folder = shutil.copytree(FORMAT_1 / "sweep", tmp_path / "sweep")
    _, table, swept, carried, *_ = overview(folder)
    assert (list(table["mark"]), carried, swept[0]) == (["B1", "B2", "B3", "B4"], ["mark"], "section")
    assert read_job(row_job(folder, 2)).length == 7.5


def test_a_saved_result_loads_without_solving(tmp_path, monkeypatch):
    result = solve(model={"modes": 2})
    result.save(tmp_path)
    monkeypatch.setattr("ltbfe.analysis._solve._analyse", None)
    loaded = ltbfe.Result.load(tmp_path / "result.json")
    assert loaded.to_dict() == result.to_dict()
    assert np.array_equal(loaded.shape(2), result.shape(2))


def test_a_newer_or_damaged_result_is_refused(tmp_path):
    ltbfe.solve(job()).save(tmp_path)
    (tmp_path / "modes.vtu").write_text("<VTKFile")
    with pytest.raises(ltbfe.InputError, match="not a whole ltbfe result"):
        ltbfe.Result.load(tmp_path)
    (tmp_path / "result.json").write_text('{"format": 2}')
    with pytest.raises(ltbfe.InputError, match="needs a newer ltbfe"):
        ltbfe.Result.load(tmp_path)


def test_what_this_release_adds_opens_whole(tmp_path):
    """A result with design steps and a load path, and a sweep folder of format 2."""
    result = ltbfe.Result.load(FORMAT_2 / "result")
    assert result.to_dict() == json.loads((FORMAT_2 / "result/result.json").read_text())
    assert len(result._fields.collapse.displacements) == len(result.nonlinear.path["load_factor"])
    found = overview(shutil.copytree(FORMAT_2 / "sweep", tmp_path / "sweep"))
    assert [(row[1], row[6]) for row in found.verdicts.rows] == [("B2", "FAILS"), ("B1", "passes")]


def test_the_report_of_a_format_1_result_and_sweep(tmp_path):
    assert "Section constants" in result_page(ltbfe.Result.load(FORMAT_1 / "result"), None)
    assert "B4" in sweep_page(overview(shutil.copytree(FORMAT_1 / "sweep", tmp_path / "sweep")))
