"""ltbfe init"""

import re
from pathlib import Path
from typing import Annotated

import typer

from ltbfe._errors import InputError, choices
from ltbfe._files import write_text

EXAMPLES = Path(__file__).with_name("examples")
_UNITS = {
    "si": "# Bare numbers are in mm (sections, heights), m (along the beam), kN, kN/m, kN·m and MPa.",
    "us": "# Bare numbers are in inches (sections, heights), ft (along the beam), kip, kip/ft, kip·ft and ksi.",
}
_COMMENTS = {
    "title": "Shown on pictures and reports.",
    "units": '"si" or "us": the units of bare numbers, and of the summary.',
    "section": "A name that `ltbfe sections` lists, or sizes such as { h = 500, b = 200, tf = 16, tw = 10 }.",
    "align": 'The straight line of a varying beam: "centre", "top" or "bottom".',
    "length": "The whole length, overhangs included.",
    "supports": '"fork" (simply supported), "clamped", "cantilever", "none", or a pair such as ["clamped", "fork"].',
    "restraints": "Braces and further supports, at a place or from one to another, rigid (fix) or on springs.",
    "loads": 'Positive is downward. `height` is "top", "bottom", "shear_centre" (default), or a distance above it.',
    "stiffeners": "Full-depth plates of thickness t. One at an end is an end plate.",
    "openings": 'Holes in the web: "circle", "rectangle" or "hexagon".',
    "material": 'A grade such as "S355" or "GL24h", or a table of E, G, fy and density.',
    "copes": "A flange and some web cut away at an end.",
    "cover_plates": "Plates welded to a flange's outer face.",
    "longitudinal_stiffeners": "Plates along the web, at a height above the shear centre.",
    "corrugation": "A folded web: the flat fold, the sloping fold's run, and the full depth.",
    "nonlinear": "The ultimate load, with imperfections, residual stress and yielding. {} takes the defaults.",
    "project": "The report's title block.",
    "design": "The code for the resistance. The loads are then design loads.",
    "model": "How it is modelled: the number of modes, the mesh, a tolerance.",
}
_SUGGESTIONS = {
    "restraints": 'restraints = [{ at = "50%", fix = ["lateral", "twist"] }]',
    "material": 'material = "S355"',
    "design": 'design = { code = "EC3" }',
}


def init(
    example: Annotated[str | None, typer.Argument(help='Such as "cantilever". "list" names them all.')] = None,
    to: Annotated[
        Path | None, typer.Option(help="The file to write. Default: beam.toml, or the example's name.")
    ] = None,
) -> None:
    """Write a commented job file to start from."""
    examples = {path.stem: path for path in sorted(EXAMPLES.glob("*.toml"))}
    if example == "list":
        print("\n".join(examples))
        return
    name = (example or "ipe500").removesuffix(".toml")
    if name not in examples:
        raise InputError(f"unknown example {example!r}. {choices(name, examples) or '`ltbfe init list` names them.'}")
    path = to or Path(f"{name}.toml" if example else "beam.toml")
    if path.exists():
        raise InputError(f"{path}: it exists already, and is left as it is. Choose another name with --to.")
    write_text(path, _commented(examples[name].read_text(encoding="utf-8"), path))
    print(f"Wrote {path}. Solve it with: ltbfe solve {path}")


def _commented(job: str, path: Path) -> str:
    keys = re.findall(r"^(\w+) =", job, re.MULTILINE)
    head = [f"# Solve it with: ltbfe solve {path.name}", _UNITS["us" if "units" in keys else "si"]]
    head.append('# Any quantity may be text with its unit, such as "8000 mm" or "1.2 kip/ft".')
    body = re.sub(r"^(\w+) =", lambda key: f"\n# {_COMMENTS[key[1]]}\n{key[0]}", job, flags=re.MULTILINE)
    more = [f"\n# {_COMMENTS[key]}\n# {line}\n" for key, line in _SUGGESTIONS.items() if key not in keys]
    return "\n".join([*head, body]) + "".join(more)
