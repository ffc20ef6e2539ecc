"""ltbfe sections"""

from typing import Annotated

import typer

from ltbfe.cli._printing import print_table

_WITH_CONSTANTS = 100
_CONSTANTS = {"A cm²": 1e2, "Iy cm⁴": 1e4, "Iz cm⁴": 1e4, "It cm⁴": 1e4, "Iw cm⁶": 1e6}


def sections(
    pattern: Annotated[str, typer.Argument(help='A name, its start, or a pattern such as "HEB*".')] = "*",
) -> None:
    """List the catalogue's sections, or show one with its constants and source."""
    from ltbfe.job import figure
    from ltbfe.sections import constants, entry, find, matching, named

    names = matching(pattern) or matching(pattern + "*") or [find(pattern)]
    if "+" not in names[0]:
        rows = []
        for name in names:
            s = entry(name).sizes
            rows.append([name, *(f"{size:.5g}" for size in (s.h, s.b_top, s.tf_top, s.tw, s.r))])
            if len(names) <= _WITH_CONSTANTS:
                pairs = zip(constants(named(name)), _CONSTANTS.values(), strict=False)
                rows[-1] += [figure(value / unit) for value, unit in pairs]
        print_table(["name", "h mm", "b mm", "tf mm", "tw mm", "r mm", *_CONSTANTS][: len(rows[0])], rows)
    if len(names) == 1:
        _details(names[0])


def _details(name: str) -> None:
    from ltbfe.job import figure
    from ltbfe.sections import constants, entry, moduli, named

    c, w, parts = constants(named(name)), moduli(named(name)), [entry(part) for part in name.split("+")]
    rows = [["shape", named(name).shape]]
    if len(parts) > 1:
        rows += [[key, figure(value / unit)] for value, (key, unit) in zip(c, _CONSTANTS.items(), strict=False)]
    elif parts[0].sizes.slope:
        rows += [["flange slope", f"{parts[0].sizes.slope:.1%}"], ["toe radius mm", f"{parts[0].sizes.r_toe:g}"]]
    rows += [["Wel,y cm³", figure(w.elastic / 1e3)], ["Wpl,y cm³", figure(w.plastic / 1e3)]]
    offsets = {"shear centre ys mm": c.ys, "shear centre zs mm": c.zs, "zj mm": c.zj}
    rows += [[key, figure(value)] for key, value in offsets.items() if value]
    if len(parts) == 1 and parts[0].tabulated:
        rows.append(["the table's A, Iy, Iz", ", ".join(map(figure, parts[0].tabulated))])
    rows += [["source", source] for source in dict.fromkeys(part.source for part in parts)]
    typer.echo("\n" + "\n".join(f"{key:22} {value}" for key, value in rows))
