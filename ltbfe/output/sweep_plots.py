"""Plots of a sweep's table: any result against a swept key, or as a map over two."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from ltbfe._errors import InputError, choices
from ltbfe.batch import Overview, swept_keys
from ltbfe.job import Display, display_of
from ltbfe.output._scene import WARNING_COLOUR
from ltbfe.output.plots import add_warnings, literal

_PANELS, _ACROSS = 16, 3
_OVERLAID = ("aisc", "bs5950", "as4100", "csa_s16_01", "wong_driver", "serna", "eccs", "is800")
RESULTS = {
    "nonlinear.mu_kNm": "ultimate moment", "design.mb_rd_kNm": "resistance", "c1": "C1", "mcr_kNm": "Mcr",
    "load_factor": "load factor",
}  # fmt: skip
_MOST_CELLS = 144  # of a map whose values are written in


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
    return sorted(present, key=lambda name: name == "c1" and bool(done["c1"].isna().any()))


def _chosen(sweep: Overview, keys: list[str], y: str | None) -> tuple[pd.DataFrame, str]:
    """The rows that have a result, and the column to plot."""
    for key in keys:
        if key not in sweep.swept:
            raise InputError(f"plot: {key!r} is not swept. {choices(key, sweep.swept)}")
    done = sweep.table[sweep.table["status"] == "ok"]
    if done.empty:
        raise InputError("plot: no case has a result to plot.")
    numbers = [name for name in done if done[name].dtype.kind == "f" and name not in sweep.swept]
    if y is not None and y not in numbers:
        raise InputError(f"result: {y!r} is no column of numbers in results.csv. {choices(y, numbers)}")
    return done, y or results_in(done)[0]


def _scale_and_label(y: str, show: Display) -> tuple[float, str]:
    if y.endswith("_kNm"):
        return show.number(1, "moment"), f"{RESULTS.get(y, y.removesuffix('_kNm'))} ({show.unit('moment')})"
    return 1.0, RESULTS.get(y, y)


def map_of(sweep: Overview, across: str, up: str, y: str | None = None) -> Figure:
    """A result in colours over two swept keys. Over any further keys it shows the least value."""
    done, y = _chosen(sweep, [across, up], y)
    scale, label = _scale_and_label(y, display_of(sweep.job))
    values = scale * done.pivot_table(y, up, across, "min", sort=False, dropna=False)
    for axis, key in enumerate((up, across)):
        values = values.sort_index(axis=axis) if done[key].dtype.kind in "if" else values
    others = [key for key in sweep.swept if key not in (across, up) and done[key].nunique() > 1]
    figure = Figure((8, 5), layout="constrained")
    axes = figure.subplots()
    colours = axes.imshow(values.to_numpy(float), origin="lower", aspect="auto", cmap="viridis")
    figure.colorbar(colours, label=literal(label))
    for side, ticks in ((axes.xaxis, values.columns), (axes.yaxis, values.index)):
        shown = range(0, len(ticks), 1 + len(ticks) // 16)
        side.set_ticks(
            shown, [f"{ticks[n]:g}" if isinstance(ticks[n], float) else literal(ticks[n])[:24] for n in shown]
        )
    axes.tick_params(axis="x", labelrotation=0 if done[across].dtype.kind in "if" else 60)
    for (row, column), value in np.ndenumerate(values) if values.size <= _MOST_CELLS else ():
        colour = "black" if value > np.average(colours.get_clim(), weights=(2, 3)) else "white"
        axes.text(column, row, f"{value:.4g}" * bool(value == value), ha="center", va="center", color=colour, size=8)
    axes.set(
        xlabel=literal(across), ylabel=literal(up), title=literal(f"The least over {', '.join(others)}" * bool(others))
    )
    add_warnings(figure, [str(warning) for warning in sweep.warnings])
    return figure


def plot_of(sweep: Overview, keys: str, y: str | None = None) -> Figure:
    """`keys` is one swept key, or two with a comma between them for a map."""
    names = swept_keys(keys, sweep.swept)
    return against(sweep, keys, y) if len(names) == 1 else map_of(sweep, names[0], names[1], y)


def against(sweep: Overview, x: str, y: str | None = None) -> Figure:
    """A panel for each combination of the other swept keys, up to 16."""
    done, y = _chosen(sweep, [x], y)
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
    title = literal(f"The first {count} of {len(groups):,} panels by {', '.join(others)}") * (len(groups) > count)
    figure.legend(handles.values(), handles, title=title, loc="outside upper center", ncols=5, frameon=False)
    add_warnings(figure, [str(warning) for warning in sweep.warnings])
    return figure


def _panel(axes: Any, group: pd.DataFrame, x: str, y: str, show: Display) -> None:
    numeric = pd.api.types.is_numeric_dtype(group[x])
    group = group.sort_values(x) if numeric else group
    scale, name_of_y = _scale_and_label(y, show)
    along, shell = group[x] if numeric else group[x].map(literal), scale * group[y].astype(float)
    for number, name in enumerate(_OVERLAID if y in ("c1", "mcr_kNm", "load_factor") else ()):
        ratio = group[f"methods.{name}.ratio_to_shell"].astype(float)
        if ratio.notna().any():  # on the shell's own scale, so that above the black line means too high
            axes.plot(along, ratio * shell, ".-", color=f"C{number}", linewidth=1, markersize=2, label=name)
    beside = {f"beam_theory.{y}": "beam theory"}
    if y == "design.mb_rd_kNm":
        beside = {"design.by_code_factors.mb_rd_kNm": "by the code's C factors", "design.med_kNm": "design moment"}
    if y == "nonlinear.mu_kNm":
        beside = {"design.mb_rd_kNm": "design resistance"}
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
    axes.set(xlabel=literal(x), ylabel=literal(name_of_y))
    axes.grid(alpha=0.25)
    if not numeric:
        axes.set_xticks(axes.get_xticks()[:: 1 + len(group) // 12])
        axes.tick_params(axis="x", labelrotation=60, labelsize="small")
