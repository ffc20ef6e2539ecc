"""Plots of a sweep's table: C1 or Mcr against a swept key, with the formulas over it."""

from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from ltbfe._errors import InputError, choices

_PANELS, _ACROSS = 16, 3
_OVERLAID = ("aisc", "bs5950", "as4100", "csa_s16_01", "wong_driver", "serna", "eccs", "is800")
_LABELS = {"c1": "C1", "mcr_kNm": "Mcr (kN·m)", "load_factor": "load factor"}


def _literal(text: object) -> str:
    return str(text).replace("$", r"\$")


def _label(key: str, value: object) -> str:
    return value[:40] if isinstance(value, str) else f"{key.rsplit('.')[-1]} {value}"


def against(table: pd.DataFrame, keys: list[str], x: str, y: str | None = None) -> Figure:
    """A panel for each combination of the other swept `keys`, up to 16."""
    if x not in keys:
        raise InputError(f"plot: {x!r} is not swept. {choices(x, keys)}")
    if y is not None and y not in _LABELS:
        raise InputError(f"plot: {y!r} cannot be plotted. {choices(y, _LABELS)}")
    done = table[table["status"] == "ok"]
    if done.empty:
        raise InputError("plot: no case has a result to plot.")
    y = y or ("c1" if done["c1"].notna().all() else "mcr_kNm" if done["mcr_kNm"].all() else "load_factor")
    others = [key for key in keys if key != x and done[key].nunique() > 1]
    groups = done.groupby(others, sort=False, dropna=False) if others else [((), done)]
    count = min(len(groups), _PANELS)
    columns = min(count, _ACROSS + (count in (7, 8) or count > 12) - (count == 4))
    rows = -(-count // columns)
    figure = Figure((max(3.7 * columns, 7.5), max(2.9 * rows + 0.8, 4.5)), layout="constrained")
    handles: dict[str, Any] = {}
    for index, (values, group) in zip(range(count), groups, strict=False):
        axes = figure.add_subplot(rows, columns, index + 1)
        _panel(axes, group, x, y)
        axes.set_title(_literal(", ".join(map(_label, others, values))), fontsize="medium")
        handles |= dict(zip(*axes.get_legend_handles_labels()[::-1], strict=True))
    figure.legend(handles.values(), handles, loc="outside lower center", ncols=5, frameon=False)
    if others:
        cut = f"; the first {count} of {len(groups):,}" if len(groups) > count else ""
        figure.suptitle(_literal(f"Panels by {', '.join(others)}{cut}"))
    return figure


def _panel(axes: Any, group: pd.DataFrame, x: str, y: str) -> None:
    numeric = pd.api.types.is_numeric_dtype(group[x])
    group = group.sort_values(x) if numeric else group
    along, shell = group[x] if numeric else group[x].map(_literal), group[y].astype(float)
    for number, name in enumerate(_OVERLAID):
        ratio = group[f"methods.{name}.ratio_to_shell"].astype(float)
        if ratio.notna().any():  # on the shell's own scale, so that above the black line means unsafe
            axes.plot(along, ratio * shell, ".-", color=f"C{number}", linewidth=1, markersize=2, label=name)
    if (column := f"beam_theory.{y}") in group:
        axes.plot(along, group[column].astype(float), "--", color="grey", label="beam theory")
    axes.plot(along, shell, "o-", color="black", linewidth=2, markersize=3, label="shell")
    axes.set(xlabel=_literal(x), ylabel=_LABELS[y])
    axes.grid(alpha=0.25)
    if not numeric:
        axes.set_xticks(axes.get_xticks()[:: 1 + len(group) // 12])
        axes.tick_params(axis="x", labelrotation=60, labelsize="small")
