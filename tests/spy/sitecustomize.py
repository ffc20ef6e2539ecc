"""Put on the path of a test's processes: logs each case that is solved, and crashes on one length."""

import json
import os
import time

from ltbfe.batch import _work

_solve_case = _work.solve_case


def _spy(job):
    length = json.loads(job)["length"]
    if str(length) == os.environ.get("SPY_CRASH"):
        os._exit(70)
    outcome = _solve_case(job)
    time.sleep(float(os.environ.get("SPY_PAUSE", 0)))
    with open(os.environ["SPY_LOG"], "a") as log:  # noqa: PTH123
        log.write(f"{os.getpid()} {length}\n")
    return outcome


_work.solve_case = _spy
