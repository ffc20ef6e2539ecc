"""Plots of a sweep's table: C1 or Mcr against a swept key, with the formulas over it."""

from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from ltbfe._errors import InputError, choices
from ltbfe.batch import Overview
from ltbfe.job import Display, display_of
from ltbfe.output._scene import WARNING_COLOUR
from ltbfe.output.plots import add_warnings, literal

_PANELS, _ACROSS = 16, 3
_OVERLAID = ("aisc", "bs5950", "as4100", "csa_s16_01", "wong_driver", "serna", "eccs", "is800")
RESULTS = {"c1": "C1", "mcr_kNm": "Mcr", "load_factor": "load factor", "design.mb_rd_kNm": "resistance"}


def _label(key: str, value: object) -> str:
    return value[:40] if isinstance(value, str) else f"{key.rsplit('.')[-1]} {value}"


def shown_column(sweep: Overview, name: str) -> tuple[str, Any]:
    """A column's heading and values, in the units of the sweep's job."""
    show = display_of(sweep.job)
    if not name.endswith("_kNm") or show.system == "si":
        return name, sweep.table[name]
    return name.replace("_kNm", "_kipft"), sweep.table[name] * show.number(1, "moment")


def results_in(table: pd.DataFrame) -> list[str]:
    """The results that are worth a plot, the most telling first."""
    done = table[table["status"] == "ok"]
    present = [name for name in RESULTS if name in done and done[name].fillna(0).any()]
    return sorted(
        present,
        key=["design.mb_rd_kNm", *("c1",) * bool(done["c1"].notna().all()), "mcr_kNm", "load_factor", "c1"].index,
    )


def against(sweep: Overview, x: str, y: str | None = None) -> Figure:
    """A panel for each combination of the other swept keys, up to 16."""
    if x not in sweep.swept:
        raise InputError(f"plot: {x!r} is not swept. {choices(x, sweep.swept)}")
    if y is not None and y not in RESULTS:
        raise InputError(f"plot: {y!r} cannot be plotted. {choices(y, RESULTS)}")
    done = sweep.table[sweep.table["status"] == "ok"]
    if done.empty:
        raise InputError("plot: no case has a result to plot.")
    y = y or results_in(done)[0]
    others = [key for key in sweep.swept if key != x and done[key].nunique() > 1]
    groups = done.groupby(others, sort=False, dropna=False) if others else [((), done)]
    count = min(len(groups), _PANELS)
    columns = min(count, _ACROSS + (count in (7, 8) or count > 12) - (count == 4))
    rows = -(-count // columns)
    figure = Figure((max(3.7 * columns, 7.5), max(2.9 * rows + 0.8, 4.5)), layout="constrained")
    handles: dict[str, Any] = {}
    for index, (values, group) in zip(range(count), groups, strict=False):
        axes = figure.add_subplot(rows, columns, index + 1)
        _panel(axes, group, x, y, display_of(sweep.job))
        axes.set_title(literal(", ".join(map(_label, others, values))), fontsize="medium")
        handles |= dict(zip(*axes.get_legend_handles_labels()[::-1], strict=True))
    figure.legend(handles.values(), handles, loc="outside upper center", ncols=5, frameon=False)
    if len(groups) > count:
        figure.supxlabel(
            literal(f"The first {count} of {len(groups):,} panels by {', '.join(others)}"), fontsize="medium"
        )
    add_warnings(figure, [str(warning) for warning in sweep.warnings])
    return figure


def _panel(axes: Any, group: pd.DataFrame, x: str, y: str, show: Display) -> None:
    numeric = pd.api.types.is_numeric_dtype(group[x])
    group = group.sort_values(x) if numeric else group
    scale, unit = (show.number(1, "moment"), f" ({show.unit('moment')})") if y.endswith("_kNm") else (1.0, "")
    along, shell = group[x] if numeric else group[x].map(literal), scale * group[y].astype(float)
    for number, name in enumerate(() if y.startswith("design") else _OVERLAID):
        ratio = group[f"methods.{name}.ratio_to_shell"].astype(float)
        if ratio.notna().any():  # on the shell's own scale, so that above the black line means too high
            axes.plot(along, ratio * shell, ".-", color=f"C{number}", linewidth=1, markersize=2, label=name)
    beside = {f"beam_theory.{y}": "beam theory"}
    if y.startswith("design"):
        beside = {"design.by_code_factors.mb_rd_kNm": "by the code's C factors", "design.med_kNm": "design moment"}
    for (column, label), style in zip(beside.items(), ("--", ":"), strict=False):
        if column in group:
            axes.plot(along, scale * group[column].astype(float), style, color="grey", label=label)
    axes.plot(along, shell, "o-", color="black", linewidth=2, markersize=3, label="shell")
    if (warned := group["warnings"].ne("")).any():
        axes.plot(
            along[warned],
            shell[warned],
            "o",
            color=WARNING_COLOUR,
            fillstyle="none",
            markersize=9,
            label="has a warning",
        )
    axes.set(xlabel=literal(x), ylabel=RESULTS[y] + unit)
    axes.grid(alpha=0.25)
    if not numeric:
        axes.set_xticks(axes.get_xticks()[:: 1 + len(group) // 12])
        axes.tick_params(axis="x", labelrotation=60, labelsize="small")
