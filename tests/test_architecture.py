"""Imports run one way, as docs/architecture.md lists them."""

import ast

from helpers import ROOT

LAYERS = [
    "solver",
    "shell",
    "sections",
    "job",
    "schedule",
    "member",
    "meshing",
    "theory",
    "analysis",
    "batch",
    "output",
    "verification",
    "_result",
    "cli",
]
OWNERS = {
    "gmsh": "meshing",
    "dask": "batch",
    "distributed": "batch",
    "pyvista": "output",
    "matplotlib": "output",
    "typer": "cli",
}


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from ([*node.module.split("."), alias.name] for alias in node.names)


def test_a_package_imports_only_from_those_before_it():
    for path in (ROOT / "ltbfe").rglob("*.py"):
        package = path.relative_to(ROOT / "ltbfe").parts[0].removesuffix(".py")
        if package in ("__init__", "__main__"):
            continue
        later = LAYERS[LAYERS.index(package) + 1 :] if package in LAYERS else LAYERS
        for top, *rest in imports(path):
            assert OWNERS.get(top, package) == package, path
            assert top != "ltbfe" or not rest or rest[0] not in later, path
