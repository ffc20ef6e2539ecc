"""ltbfe sections"""

from typing import Annotated

import typer

from ltbfe.cli._printing import print_table

_WITH_CONSTANTS = 100


def sections(
    pattern: Annotated[str, typer.Argument(help='A name, its start, or a pattern such as "HEB*".')] = "*",
) -> None:
    """List the catalogue's sections. A short list has their constants too."""
    from ltbfe.job import figure
    from ltbfe.sections import catalogue, constants, find, matching, named

    names = matching(pattern) or matching(pattern + "*") or [find(pattern)]
    header, rows = ["name", "h mm", "b mm", "tf mm", "tw mm", "r mm"], []
    for name in names:
        s = catalogue()[name]
        rows.append([name, *(f"{size:.5g}" for size in (s.h, s.b_top, s.tf_top, s.tw, s.r))])
        if len(names) <= _WITH_CONSTANTS:
            rows[-1] += [
                figure(value / unit)
                for value, unit in zip(constants(named(name)), (1e2, 1e4, 1e4, 1e4, 1e6), strict=False)
            ]
    print_table([*header, "A cm²", "Iy cm⁴", "Iz cm⁴", "It cm⁴", "Iw cm⁶"][: len(rows[0])], rows)
