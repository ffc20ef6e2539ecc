"""Sweeps that go well: their cases, their table, and resuming."""

import csv
import json
import os
import subprocess
import sys

import pandas as pd
import psutil
import pytest
from helpers import JOBS, cli, job, pattern, solve, udl

import ltbfe
from ltbfe.batch import _cases
from ltbfe.batch._cases import Plan
from ltbfe.batch._cluster import Where
from ltbfe.batch._dispatch import _batches
from ltbfe.batch._store import opened
from ltbfe.batch._sweep import forecast, run


def test_the_table_is_the_product_in_order_with_the_results_of_solve(client):
    keys = job(
        pattern("end_moments", 1), sweep={"loads.0.ratio": {"from": 1, "to": 0.7, "step": -0.1}, "section": ["IPE5*"]}
    )
    table = ltbfe.sweep(keys, client=client)
    assert list(table.columns[:7]) == ["loads.0.ratio", "section", "status", "error", "load_factor", "mcr_kNm", "c1"]
    assert list(table["loads.0.ratio"]) == [1, 1, 0.9, 0.9, 0.8, 0.8, 0.7, 0.7]
    assert list(table["section"]) == ["IPE500", "IPE550"] * 4
    alone, row = solve(pattern("end_moments", 0.8), section="IPE550"), table.iloc[5]
    assert (row["mcr_kNm"], row["methods.aisc.c1"]) == pytest.approx((alone.mcr_kNm, alone.methods.aisc.c1), rel=1e-8)
    assert row["modes.0.kind"] == alone.kind
    assert [case.labels[1] for case in Plan(keys)] == ["IPE500"] * 4 + ["IPE550"] * 4  # run beam by beam


def test_only_what_is_new_is_computed(client, tmp_path, monkeypatch):
    def computed(lengths, **keys):
        return run(Plan(job(sweep={"length": lengths}, **keys)), tmp_path, Where(client)).computed

    assert computed([6, 7, "7000 mm"]) == 2
    assert computed([6, 7], title="renamed", section="ipe 500") == 0
    assert dict(forecast(Plan(job(sweep={"length": [5, 6, 7, 8000]})), tmp_path).counts) == {
        "ok": 2,
        "to do": 1,
        "invalid": 1,
    }
    assert computed([5, 6, 7]) == 1
    assert list(pd.read_csv(tmp_path / "results.csv")["length"]) == [5, 6, 7]
    monkeypatch.setattr(_cases, "NUMERICS", -1)
    assert computed([5, 6]) == 2


def test_a_failing_case_is_a_row_and_can_be_retried(client, tmp_path):
    keys = job(udl(), {"type": "axial", "value": 1, "constant": True}, sweep={"loads.1.value": [0, 5000, "3 m"]})
    table = ltbfe.sweep(keys, out=tmp_path, client=client, parquet=True)
    assert list(table["status"]) == ["ok", "failed", "failed"]
    assert "already buckle" in table["error"][1]
    assert "loads.1.value: wrong unit" in table["error"][2]
    assert pd.read_parquet(tmp_path / "results.parquet")["mcr_kNm"].equals(table["mcr_kNm"])
    assert [run(Plan(keys), tmp_path, Where(client), retry_failed=retry).computed for retry in (False, True)] == [0, 1]


def test_a_users_columns_are_carried_through_and_stay_text(client, tmp_path):
    (tmp_path / "a.csv").write_text("mark,=sum,status,length\n007,=1+1,new,6\n@x,-2.5,old,7\n")
    table = ltbfe.sweep(job(), cases=tmp_path / "a.csv", out=tmp_path, client=client)
    assert list(table["=sum"]) == ["=1+1", "-2.5"]
    with (tmp_path / "results.csv").open() as file:
        rows = [row[:5] for row in csv.reader(file)]
    assert rows == [
        ["mark", "'=sum", "input.status", "length", "status"],
        ["007", "'=1+1", "new", "6", "ok"],
        ["'@x", "-2.5", "old", "7", "ok"],
    ]


@pytest.mark.parametrize(("loads", "sizes"), [(1, [3]), (3, [6, 3]), (7, [7, 7, 7]), (16, [10, 6] * 3)])
def test_a_task_that_is_half_full_ends_with_its_beam(loads, sizes):
    plan = Plan(job(loads=[udl()], sweep={"loads.0.value": list(range(1, loads + 1)), "length": [6, 7, 8]}))
    batches = list(_batches(iter(plan), lambda: 10))
    assert [len(batch) for batch in batches] == sizes
    assert sorted(case.position for batch in batches for case in batch) == list(range(plan.total))


def test_a_busy_folder_is_refused(tmp_path):
    with opened(tmp_path, writing=True):
        done = cli("sweep", JOBS / "sweeps/spans.toml", "--out", tmp_path)
    assert done.returncode == 2
    assert "another sweep is running" in done.stderr


def test_a_dry_run_counts_a_million_cases_and_writes_nothing(tmp_path):
    axes = "sweep={length={from=5,to=14.99,step=0.01},'loads.0.value'={from=1,to=1000,step=1}}"
    done = cli("sweep", JOBS / "ipe500.toml", "--set", axes, "--dry-run", cwd=tmp_path)
    assert "0 done, 0 failed, 1000000 to do" in done.stdout
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    "axes, message",
    [
        ({"length": []}, "sweep.length: needs from 1"),
        ({"length": {"from": 4, "to": 8, "step": 0}}, "does not lead"),
        ({"length": {"from": 4, "to": 8}}, "needs `from`, `to` and `step`"),
        ({"length": {"from": 4, "to": 8, "step": 1e-12}}, "past the limit"),
        ({key: list(range(1, 1000)) for key in ("length", "loads.0.left", "loads.0.right")}, "past the limit"),
        ({"section": ["XYZ*"]}, "no section matches"),
        ({"loads.3.value": [1]}, "no entry 3"),
    ],
)
def test_a_bad_sweep_is_refused_before_anything_starts(axes, message):
    with pytest.raises(ltbfe.InputError, match=message):
        ltbfe.sweep(job(sweep=axes))


def test_the_local_cluster_listens_on_loopback_only_with_one_thread_a_worker(client):
    processes = [psutil.Process(), *(psutil.Process(pid) for pid in client.run(os.getpid).values())]
    listening = [c.laddr.ip for process in processes for c in process.net_connections() if c.status == "LISTEN"]
    assert set(listening) == {"127.0.0.1"}
    assert list(client.nthreads().values()) == [1]
    assert list(client.run(os.getenv, "OPENBLAS_NUM_THREADS").values()) == ["1"]


def test_a_script_needs_no_main_guard(tmp_path):
    (tmp_path / "a.py").write_text(f"import ltbfe\nprint(len(ltbfe.sweep({job(sweep={'length': [6, 7]})}, workers=1)))")
    done = subprocess.run([sys.executable, "a.py"], cwd=tmp_path, capture_output=True, text=True, timeout=100)
    assert (done.stdout, done.stderr) == ("2\n", "")


@pytest.mark.parametrize("path", sorted(JOBS.glob("sweeps/*.toml")), ids=lambda path: path.stem)
def test_every_example_sweep_runs(path):
    plan = Plan(path, path.with_suffix(".csv") if path.with_suffix(".csv").exists() else None)
    assert [case.error for case in plan.sample(400) if case.error] == []
    for case in plan.sample(2):
        assert ltbfe.solve(json.loads(case.job)).mcr_kNm > 0


def test_mathews_examples_under_both_codes(client):
    """Their findings: a larger compression flange and a smaller ψ each raise the resistance."""
    table = ltbfe.sweep(JOBS / "sweeps/mathew.toml", client=client)
    assert (table["status"] == "ok").all()
    forks = table[table["supports"] == "fork"]
    for _, group in forks[forks["loads.0.ratio"] == 1].groupby("design.code"):
        equal, larger, largest, smaller = group["design.by_code_factors.mb_rd_kNm"]
        assert smaller < equal < larger < largest
        # IS 800 approximates zj from the flanges alone.
        assert list(group["design.mb_rd_kNm"]) == pytest.approx([equal, larger, largest, smaller], rel=0.05)
    for _, group in forks[forks["loads.0.ratio"] >= 0].groupby(["design.code", "section"]):
        assert group["design.mb_rd_kNm"].is_monotonic_increasing
