"""Imports run one way, as docs/architecture.md lists them."""

import ast

import skfem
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
    "design",
    "analysis",
    "batch",
    "output",
    "verification",
    "_result",
    "cli",
]
OWNERS = {
    "gmsh": "_gmsh",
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


def private_imports(path, package):
    """The names with a leading underscore that a file takes from another of ltbfe's packages, or from scikit-fem."""
    for top, *rest in imports(path):
        theirs = top == "skfem" or (top == "ltbfe" and len(rest) > 1 and rest[0] in LAYERS and rest[0] != package)
        if theirs and any(name.startswith("_") for name in rest):
            yield ".".join([top, *rest])


def test_packages_import_each_other_by_public_names_only(tmp_path):
    for path in (ROOT / "ltbfe").rglob("*.py"):
        package = path.relative_to(ROOT / "ltbfe").parts[0]
        assert [name for name in private_imports(path, package) if package != "__init__.py"] == [], path
    (tmp_path / "a.py").write_text("from ltbfe.job._fields import fold\nfrom ltbfe.shell import _forms, Shell")
    assert list(private_imports(tmp_path / "a.py", "analysis")) == ["ltbfe.job._fields.fold", "ltbfe.shell._forms"]


def test_no_private_method_of_scikit_fem_is_called_or_overridden():
    classes = skfem.CellBasis, skfem.BilinearForm, skfem.MeshQuad2, skfem.ElementVector, skfem.assembly.Dofs
    private = {name for each in classes for name in dir(each) if name.startswith("_") and not name.endswith("__")}
    for path in (path for path in (ROOT / "ltbfe").rglob("*.py") if "skfem" in path.read_text(encoding="utf-8")):
        nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
        assert not private & {getattr(node, "attr", None) or getattr(node, "name", None) for node in nodes}, path
