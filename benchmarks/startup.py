"""`ltbfe solve --json` from a cold start, beside importing the libraries that it cannot do without."""

import subprocess
import sys
from statistics import median

from common import LTBFE, ROOT, report, seconds

COMMANDS = (
    [sys.executable, "-c", "import scipy.sparse.linalg, skfem, gmsh"],
    [*LTBFE, "solve", ROOT / "jobs/ipe500.toml", "--json"],
)
turns = [
    [seconds(lambda c=c: subprocess.run(c, stdout=subprocess.DEVNULL, check=True)) for c in COMMANDS] for _ in range(15)
]
imports, whole = map(median, zip(*turns, strict=True))
report("cold start over the imports", whole / imports, "at most 2", f"{whole:.2f} s against {imports:.2f} s")
