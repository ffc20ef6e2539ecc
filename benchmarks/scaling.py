"""Time and memory against the number of elements along the span. Each size runs in a process of its own."""

import json
import resource
import sys

from common import IPE500, forget, measured, report, seconds


def run(model: dict[str, object], repeats: int) -> None:
    """Print the unknowns, the best time, and the memory that the solution added in MB."""
    import ltbfe

    ltbfe.solve(IPE500)
    before, times = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss, []
    job = IPE500 | {"length": 20, "model": model}
    dofs = ltbfe.solve(job).mesh["dofs"]
    added = (resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before) / 1e3
    for _ in range(repeats):
        forget()
        times.append(seconds(lambda: ltbfe.solve(job)))
    print(json.dumps([dofs, min(times), added]))


def size(repeats: int, **model: object) -> list[float]:
    _, peak, output = measured([sys.executable, __file__, json.dumps(model), repeats])
    return [*json.loads(output), peak]


if len(sys.argv) > 1:
    run(json.loads(sys.argv[1]), int(sys.argv[2]))
else:
    small, large = size(5, elements=100), size(5, elements=1000)
    report("time for 10 times the elements", large[1] / small[1], "at most 13", f"{small[1]:.3f} s to {large[1]:.2f} s")
    report(
        "memory for 10 times the elements", large[2] / small[2], "at most 11", f"{small[2]:.0f} MB to {large[2]:.0f} MB"
    )
    dofs, time, _, peak = size(1, elements=840, mesh="fine")
    report(f"peak memory for {dofs:,} unknowns, GB", peak / 1e3, "under 6", f"{time:.1f} s")
