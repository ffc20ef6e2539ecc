"""Write api.md from the docstrings of the public names."""

import dataclasses
import inspect
import re
from collections.abc import Iterator
from functools import cached_property
from typing import Any

from _pages import DOCS

import ltbfe
from ltbfe import _records, shell, solver, theory
from ltbfe.theory import c1


def call(name: str, thing: Any) -> str:
    """The name with its arguments and their defaults."""
    try:
        signature = inspect.signature(thing)
    except (TypeError, ValueError):
        return name
    bare = [p.replace(annotation=p.empty) for p in signature.parameters.values() if p.name not in ("self", "cls")]
    text = str(signature.replace(parameters=bare, return_annotation=signature.empty))
    return name + re.sub(r"<function .*? at 0x\w+>", "...", text)


def prose(thing: Any) -> str:
    """A docstring as Markdown: its arguments become a list, and its examples code."""
    text = inspect.cleandoc(thing.__doc__ or "")
    if dataclasses.is_dataclass(thing) and text.startswith(f"{thing.__name__}("):  # type: ignore[union-attr]
        return ""
    text = re.sub(r"^(Args|Attributes|Returns|Raises):\n", r"\1:\n\n", text, flags=re.MULTILINE)
    text = re.sub(
        r"^(?:    )?([\w, ]+): (?=\S)",
        lambda m: f"- `{m[1].strip()}`: " if m[0][0] == " " or "Attributes" in text[:12] else m[0],
        text,
        flags=re.MULTILINE,
    )
    return re.sub(r"(^>>>.*(?:\n.+)*)", r"```pycon\n\1\n```", text, flags=re.MULTILINE)


def members(kind: type) -> Iterator[str]:
    for name, member in list(vars(kind).items()):
        function = (
            member.func if isinstance(member, cached_property) else getattr(member, "fget", getattr(kind, name, None))
        )
        if name[0] != "_" and inspect.isroutine(function) and function.__doc__ and not name.startswith("model_"):
            shown = name if isinstance(member, property | cached_property) else call(name, function)
            yield f"**`.{shown}`** {prose(function)}"


def entries(module: Any) -> Iterator[str]:
    yield f"## {module.__name__}\n\n{prose(module)}"
    for name in module.__all__:
        thing = getattr(module, name)
        if inspect.isclass(thing) or inspect.isfunction(thing):
            yield f"### {name}\n\n`{name if name in ('Job', 'Result') else call(name, thing)}`\n\n{prose(thing)}"
            yield from members(thing) if inspect.isclass(thing) else ()
        elif hasattr(thing, "form"):
            yield f"### {name}\n\n{prose(thing.form)}"


parts = ["# API\n\n`make docs` writes this page from the docstrings."]
parts += [entry for module in (ltbfe, shell, solver, theory, c1) for entry in entries(module)]
parts += ["## The parts of a result"]
for kind in _records.Record.__subclasses__():
    parts += [f"**{kind.__name__}** ({', '.join(f'`{name}`' for name in kind.__annotations__)}). {prose(kind)}"]
(DOCS / "api.md").write_text("\n\n".join(part.strip() for part in parts) + "\n", encoding="utf-8")
