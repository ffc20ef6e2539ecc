"""The manual's commands and programs run, and its links lead somewhere."""

import re
import shlex
import shutil
import subprocess
import sys

import pytest
from helpers import ROOT, cli

from ltbfe.batch import Plan

PAGES = [ROOT / "README.md", ROOT / "NOTICE.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(page):
    return re.findall(r"^```(\w+)\n(.*?)^```", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)


def test_the_tutorial_prints_what_it_says(tmp_path):
    said = ""
    for kind, text in blocks(ROOT / "docs/tutorial.md"):
        if kind == "sh":
            runs = [cli(*shlex.split(line)[1:], cwd=tmp_path) for line in text.splitlines()]
            assert [run.returncode for run in runs] == [0] * len(runs), runs
            said = "".join(run.stdout for run in runs)
        elif kind == "text":
            assert text.strip() in said
        else:
            with (tmp_path / {"toml": "beam.toml", "csv": "floor.csv"}[kind]).open("a", encoding="utf-8") as file:
                file.write(text)
    assert (tmp_path / "results/floor/results.xlsx").exists()


@pytest.mark.parametrize("name", ["plugin", "methods", "outputs"])
def test_the_programs_of_a_page_run(name, tmp_path):
    for folder in ("jobs", "meshes"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    program = "\n".join(text for kind, text in blocks(ROOT / f"docs/{name}.md") if kind == "python")
    done = subprocess.run([sys.executable, "-c", program], cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, bool(done.stdout)) == (0, True), done.stderr


def test_the_sweeps_of_the_manual_are_valid():
    lines = [line for page in PAGES for kind, text in blocks(page) if kind == "sh" for line in text.splitlines()]
    commands = [shlex.split(line, comments=True)[2:] for line in lines if re.match(r"ltbfe sweep jobs/.*[^\\]$", line)]
    assert len(commands) > 8
    for job, *flags in commands:
        table = ROOT / flags[flags.index("--cases") + 1] if "--cases" in flags else None
        assert not any(case.error for case in Plan(ROOT / job, table).sample(20)), job


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for path, anchor in re.findall(r"\]\(([\w./-]*)#?([\w-]*)\)", page.read_text(encoding="utf-8")):
        assert (target := page.parent / path if path else page).exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]
