"""Short ways to write jobs, and to run programs."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import ltbfe

ROOT = Path(__file__).parent.parent
JOBS = ROOT / "jobs"
E, G = 210_000, 210_000 / 2.6
LTBFE = [sys.executable, "-m", "ltbfe"]


def plates(h, tw, b, tf, **more):
    return {"h": h, "tw": tw, "b": b, "tf": tf, **more}


def moments(left=100, right=None, **more):
    return {"type": "end_moments", "left": left, "right": left if right is None else right, **more}


def point(at="50%", value=10, height="shear_centre", **more):
    return {"type": "point", "at": at, "value": value, "height": height, **more}


def udl(value=10, height="shear_centre", **more):
    return {"type": "udl", "value": value, "height": height, **more}


def pattern(name, ratio):
    return {"type": "pattern", "name": name, "ratio": ratio}


def axial(value=100, **more):
    return {"type": "axial", "value": value, **more}


def brace(at="50%", *more):
    return {"at": at, "fix": ["lateral", "twist", *more]}


def along(*words, **more):
    return {"from": 0, "to": "100%", "fix": list(words), **more}


def job(*loads, **keys):
    """An 8 m IPE 500 on forks under uniform moment, but for what is given."""
    return {"section": "IPE500", "length": 8, "loads": list(loads) or [moments()], **keys}


def solve(*loads, **keys):
    return ltbfe.solve(job(*loads, **keys))


def cli(*arguments, cwd=None, env=None):
    command = [*LTBFE, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, cwd=cwd, env=os.environ | (env or {}), timeout=200)


def program(name):
    """A program's path. Without it the test is skipped, but in CI it fails."""
    if not (path := shutil.which(name)):
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{name} is not installed")
    return path


def calculix(deck):
    """The job's lowest load factor, by running the deck as it is."""
    subprocess.run([program("ccx"), deck.stem], cwd=deck.parent, capture_output=True, check=True)
    scale = float(re.search(r"^\*\* load scale: (\S+)$", deck.read_text(), re.MULTILINE)[1])
    return scale * float(re.search(r"FACTOR\s+1\s+(\S+)", deck.with_suffix(".dat").read_text())[1])


def calculix_ultimate(deck):
    """The load factor of the last increment that converges."""
    subprocess.run([program("ccx"), deck.stem], cwd=deck.parent, capture_output=True, check=False)
    scale = float(re.search(r"^\*\* load scale: (\S+)$", deck.read_text(), re.MULTILINE)[1])
    rows = [line.split() for line in deck.with_suffix(".sta").read_text().splitlines()[2:]]
    return scale * float([row for row in rows if "U" not in row[2]][-1][5])
