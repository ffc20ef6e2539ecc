"""What the installed ltbfe offers and answers. Run under a release, this writes that release's record.

    PYTHONPATH=path/to/release python tests/released/survey.py > tests/released/0.1.0.json

A record is written once and never regenerated. Its factors are ltbfe's own: they guard against
change, and prove nothing about accuracy.
"""

import importlib
import inspect
import json
import random
import sys
import tomllib
from pathlib import Path

import typer

import ltbfe

MODULES = ("ltbfe", "ltbfe.shell", "ltbfe.solver", "ltbfe.theory", "ltbfe.theory.c1")
SWEEP = {
    "section": "IPE400",
    "length": 6,
    "loads": [{"type": "udl", "value": 10, "height": "top"}],
    "material": {"fy": 355},
    "design": {"code": "EC3-rolled"},
    "sweep": {"length": [6, 7]},
}


def parameters(function):
    try:
        found = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return None
    return [[p.name, p.kind.name, None if p.default is p.empty else repr(p.default)] for p in found]


def own_members(cls):
    owners = [base for base in cls.__mro__ if base.__module__.startswith("ltbfe")]
    return sorted({name for base in owners for name in vars(base) if not name.startswith(("_", "model_"))})


def names():
    """Every public name and member, with its parameters if it can be called."""
    found = {}
    for module in map(importlib.import_module, MODULES):
        for name in module.__all__:
            value = getattr(module, name)
            found[f"{module.__name__}:{name}"] = parameters(value) if callable(value) else None
            for member in own_members(value) if inspect.isclass(value) else ():
                method = getattr(value, member)
                found[f"{module.__name__}:{name}.{member}"] = parameters(method) if inspect.isroutine(method) else None
    found["ltbfe:Job"] = None  # it takes job keys, which the jobs below exercise
    return found


def flags():
    from ltbfe.cli import app

    commands = typer.main.get_command(app).commands
    return {name: [p.opts[0] for p in command.params] for name, command in commands.items()}


def dotted(value, prefix=""):
    if isinstance(value, dict):
        return {key for name, item in value.items() for key in {prefix + name, *dotted(item, f"{prefix}{name}.")}}
    return {key for item in value for key in dotted(item, prefix + "0.")} if isinstance(value, list) else set()


def random_job(rng):
    h = rng.randrange(200, 900, 10)
    b, tf, tw = round(h * rng.uniform(0.3, 0.5)), rng.randint(10, 25), rng.randint(7, 13)
    plain = {"h": h, "b": b, "tf": tf, "tw": tw}
    length = round(h * rng.uniform(12, 30) / 1e3, 1)
    section = rng.choice([
        rng.choice(["IPE200", "IPE360", "IPE600", "HEA260", "HEB400", "HEM300", "W12x26", "W24x68"]),
        plain,
        plain | {"r": 15},
        {"h": h, "tw": tw, "b_top": b, "tf_top": tf, "b_bottom": round(0.7 * b), "tf_bottom": 12},
        plain | {"shape": "tee", "h": h / 2, "flange": rng.choice(["top", "bottom"])},
        plain | {"shape": "channel", "b": round(0.7 * b), "r": rng.choice([0, 12])},
        {"shape": "rectangle", "h": h, "b": round(h / rng.uniform(4, 9))},
        [plain | {"at": 0}, plain | {"at": "100%", "h": round(0.7 * h)}],
    ])  # fmt: skip

    def place():
        return f"{rng.randint(15, 85)}%"

    def height():
        return rng.choice(["top", "bottom", "shear_centre", "centroid", rng.randint(-300, 300)])

    loads = [
        {"type": "udl", "value": 10, "height": height()},
        {"type": "udl", "value": [2, 12], "from": "10%", "to": "70%", "height": height()},
        {"type": "point", "value": 30, "at": place(), "height": height()},
        {"type": "moment", "value": 40, "at": place()},
    ]
    supports = ["fork"] * 3 + ["warping-fixed", "lateral-fixed", "lateral-warping-fixed", "clamped", "cantilever"]
    job = {"section": section, "length": length, "supports": rng.choice(supports)}
    if job["supports"] not in ("clamped", "cantilever"):
        loads.append({"type": "end_moments", "left": 50, "right": rng.randint(-50, 50)})
        loads.append({"type": "pattern", "name": "udl_two_moments", "ratio": round(rng.uniform(0, 1.2), 2)})
    job["loads"] = rng.sample(loads, rng.choice([1, 1, 2]))
    job["loads"] += rng.choice([[], [], [], [{"type": "axial", "value": 20}], [{"type": "self_weight"}]])
    job["restraints"] = rng.choice([
        [], [], [],
        [{"at": place(), "fix": ["lateral", "twist"]}],
        [{"at": place(), "fix": ["lateral"], "height": height()}],
        [{"at": place(), "fix": ["vertical", "lateral", "twist"]}],
        [{"at": place(), "springs": {"lateral": 200, "twist": 15, "warping": 2}, "height": "top"}],
        [{"from": 0, "to": "100%", "springs": {"twist": 2}}],
    ])  # fmt: skip
    if isinstance(section, list):
        job["align"] = rng.choice(["centre", "top", "bottom"])
    elif isinstance(section, dict) and section.get("shape") == "rectangle":
        job["material"] = {"E": 11000, "G": 690, "density": 420}
        return job
    if rng.random() < 0.2:
        job["stiffeners"] = [{"at": place(), "t": 10, **rng.choice([{}, {"width": 20}, {"sides": "left"}])}]
    if rng.random() < 0.15:
        job["model"] = rng.choice([{"distortion": False}, {"mesh": "coarse"}, {"modes": 3}, {"elements": 24}])
    return job


def answer(job):
    result = ltbfe.solve(job)
    by_beam = result.beam_theory and result.beam_theory["load_factor"]
    figures = {"load_factor": result.load_factor, "mcr_kNm": result.mcr_kNm, "beam_theory": by_beam}
    return {"job": job, **figures, "first": result.modes[0]["load_factor"], "first_kind": result.modes[0]["kind"]}


def record():
    from ltbfe.sections import catalogue

    rng, paths = random.Random(2026), sorted((Path(ltbfe.__file__).parent.parent / "jobs").glob("*.toml"))
    return {
        "names": names(),
        "flags": flags(),
        "sections": " ".join(catalogue()),
        "result_keys": sorted(dotted(ltbfe.solve({k: v for k, v in SWEEP.items() if k != "sweep"}).to_dict())),
        "columns": list(ltbfe.sweep(SWEEP, workers=1).columns),
        "examples": {path.stem: answer(tomllib.loads(path.read_text(encoding="utf-8"))) for path in paths},
        "random": {str(number): answer(random_job(rng)) for number in range(100)},
    }


if __name__ == "__main__":
    parts = []
    for key, value in record().items():  # a line for each entry, so that the file can be read
        lines = [f"{json.dumps(k)}: {json.dumps(v)}" for k, v in value.items()] if isinstance(value, dict) else None
        parts.append(f'"{key}": ' + ("{\n" + ",\n".join(lines) + "\n}" if lines else json.dumps(value)))
    sys.stdout.write("{\n" + ",\n".join(parts) + "\n}\n")
