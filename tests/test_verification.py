"""The published values, by `ltbfe verify`."""

import csv
import statistics

import pytest
from helpers import ROOT
from typer.testing import CliRunner

from ltbfe import verification
from ltbfe.cli import app
from ltbfe.shell import Shell
from ltbfe.verification._check import by_shell, table
from ltbfe.verification._shells import serna_case

SETS = [path.stem for path in sorted((ROOT / "results/verification").glob("*.csv"))]


def deviations(report):
    return [abs(row.check.deviation) for row in report.rows]


def test_every_set_passes_with_the_counts_that_are_promised_and_matches_its_committed_table():
    reports = {report.name: report for report in verification.run()}
    assert sorted(reports) == SETS
    for name, report in reports.items():
        assert [row.check.case for row in report.rows if row.status == "NEW"] == []
        with (ROOT / f"results/verification/{name}.csv").open(encoding="utf-8") as file:
            committed = [float(row["computed"]) for row in csv.DictReader(file)]
        assert [row.check.computed for row in report.rows] == pytest.approx(committed, rel=2e-4), "run: make docs"
    assert reports["solid"].tally("ok") == 20
    assert reports["girder"].tally("ok") == 2
    shell, beam = deviations(reports["serna_shell"]), deviations(reports["serna_beam"])
    assert max(shell[:100]) <= 0.015
    assert sum(size <= 0.02 for size in shell) >= 200
    assert sum(size <= 0.05 for size in shell) >= 240
    assert sum(size <= 0.02 for size in beam) >= 1050
    assert max(beam) <= 0.031
    assert reports["sn006"].tally("ok") + reports["anderson_trahair"].tally("ok") >= 0.99 * (336 + 403)


@pytest.mark.parametrize("factor", [0.95, 1.05])
def test_it_fails_when_the_element_is_five_per_cent_off(factor, monkeypatch):
    true = Shell.element_stiffness.func
    monkeypatch.setattr(Shell, "element_stiffness", property(lambda shell: factor * true(shell)))
    done = CliRunner().invoke(app, ["verify", "solid"])
    assert done.exit_code == 1
    assert "NEW" in done.output


@pytest.mark.long
def test_the_shell_without_distortion_lies_just_below_beam_theory_on_sernas_beams():
    cases = [serna_case(row) for row in table("serna_beam.csv")]
    sample = cases[::7] + [case for case in cases if case[0].startswith("udl_two_moments 1.5,")]  # the widest gaps
    results = [by_shell(keys, distortion=False) for _, keys in sample]
    gaps = [result["mcr_kNm"] / result["beam_theory"]["mcr_kNm"] - 1 for result in results]
    assert statistics.median(map(abs, gaps)) < 0.01
    assert min(gaps) > -0.05
    assert max(gaps) < 0.005
