"""Run the studies in jobs/sweeps/, and write the tables and plots of studies.md. It resumes from results/."""

import numpy as np
import pandas as pd
from _pages import IMAGES, ROOT, fill, table
from matplotlib.figure import Figure

import ltbfe
from ltbfe.batch import Overview
from ltbfe.design.en1993 import IMPERFECTION, reduction
from ltbfe.output.sweep_plots import against

ABOVE = 1.01


def study(name: str) -> pd.DataFrame:
    rows = ltbfe.sweep(ROOT / f"jobs/sweeps/{name}.toml", out=ROOT / "results" / name)
    assert (rows["status"] == "ok").all(), rows["error"].unique()
    return rows


def safety(rows: pd.DataFrame, method: str) -> list[str]:
    ratio = rows[f"methods.{method}.ratio_to_shell"].dropna()
    if ratio.empty:
        return ["-"] * 4
    return [
        f"{len(ratio):,}",
        f"{(ratio > ABOVE).mean():.0%}",
        f"{ratio.median() - 1:+.0%}",
        f"{ratio.max() - 1:+.0%}",
    ]


everything = study("catalogue")
rows = everything[everything["modes.0.kind"] != "local"]
methods = [name.split(".")[1] for name in rows if name.endswith("ratio_to_shell") and rows[name].notna().any()]
columns = ["cases", "above", "median", "worst"]
header = ["method", *(f"forks: {name}" if name == "cases" else name for name in columns), "fixed: cases", *columns[1:]]
groups = [group for _, group in rows.groupby("supports")]
lines = ([f"`{method}`", *(cell for group in groups for cell in safety(group, method))] for method in methods)
left_out = f"Of {len(everything):,} cases, the {len(everything) - len(rows):,} that buckle locally first are left out."
fill("studies.md", "catalogue", f"{left_out}\n\n{table(header, lines)}")

types = {}
for name, numbers in {"8_9": (8, 9), "10": (10,), "11_12": (11, 12)}.items():
    for number, (_, group) in zip(
        numbers, study(f"wong_driver_{name}").groupby("loads.0.name", sort=False), strict=True
    ):
        types[number] = group
segment = {"section": "IPE500", "length": 8, "loads": [{"type": "end_moments", "left": 1, "right": 1}]}
basic = ltbfe.solve(segment).beam_theory["mcr_kNm"]
rows = pd.concat(group.assign(type=f"type {number}", c1=group["mcr_kNm"] / basic) for number, group in types.items())
rows["beam_theory.c1"] = rows["beam_theory.mcr_kNm"] / basic
against(
    Overview("", rows.assign(warnings=""), ["type", "loads.0.ratio"], [], {}, [], [], []), "loads.0.ratio", "c1"
).savefig(IMAGES / "wong_driver.png", dpi=90)
found = rows.pivot_table(values="c1", index="loads.0.ratio", columns="type").reindex(
    columns=[f"type {n}" for n in types]
)
found = found.loc[[-1, -0.5, 0, 0.1, 0.25, 0.5, 0.75, 1, 1.5, 2]].map(lambda c1: "" if pd.isna(c1) else f"{c1:.3f}")
fill("studies.md", "wong_driver", table(["ratio", *found], ([f"{ratio:g}", *row] for ratio, row in found.iterrows())))

rows, figure = study("mathew"), Figure((12, 6), layout="constrained")
panels = zip(
    figure.subplots(2, 4, sharex=True, sharey="row").flat,
    rows.groupby(["supports", "section"], sort=False),
    strict=True,
)
for (axes, ((supports, _), group)), flanges in zip(panels, ["50/50", "60/40", "70/30", "45/55"] * 2, strict=True):
    for (code, part), colour in zip(group.groupby("design.code"), ("#1565c0", "#c62828"), strict=True):
        axes.plot(
            part["loads.0.ratio"],
            part["design.mb_rd_kNm"],
            "o-",
            color=colour,
            markersize=3,
            label=f"{code}, shell's Mcr",
        )
        by_code = part["design.by_code_factors.mb_rd_kNm"]
        axes.plot(part["loads.0.ratio"], by_code, "--", color=colour, label=f"{code}, its C factors")
    axes.set(title=f"{flanges}, k = {1 if supports == 'fork' else 0.5}", xlim=(1.05, -1.05))
    axes.grid(alpha=0.25)
figure.supxlabel("ψ")
figure.supylabel("design resistance (kN·m)")
figure.legend(*axes.get_legend_handles_labels(), loc="outside upper center", ncols=4, frameon=False)
figure.savefig(IMAGES / "mathew.png", dpi=90)

figure, gaps = Figure((11, 4.2), layout="constrained"), []
slenderness = np.linspace(0.2, 1.8, 81)
for axes, made, key, curves in zip(
    figure.subplots(1, 2, sharey=True), ("rolled", "welded"), ("section", "section.h"), ("ab", "cd"), strict=True
):
    for curve, style, also in zip(curves, ("-", "--"), (" and IS 800", ""), strict=True):
        chi = [reduction(each, IMPERFECTION[curve])[1] for each in slenderness]
        axes.plot(slenderness, chi, style, color="grey", label=f"EN 1993 curve {curve}{also}")
    axes.plot(slenderness, np.minimum(1, slenderness**-2), ":", color="black", label="Mpl and Mcr")
    for name, group in study(f"curves_{made}").groupby(key, sort=False):
        label = f"{name if made == 'rolled' else f'h = {name} mm'}, curve {group['design.curve'].iloc[0]}"
        share = group["nonlinear.mu_kNm"] / (group["design.W_mm3"] * 235e-6)
        axes.plot(group["design.slenderness"], share, "o", label=label)
        ratio = share / group["design.reduction_factor"]
        gaps.append([made, label, f"{ratio.min():.2f}", f"{ratio.max():.2f}"])
    axes.set(title=made, xlabel="λLT", xlim=(0.2, 1.8), ylim=(0, 1.05))
    axes.legend(fontsize="small")
    axes.grid(alpha=0.25)
figure.supylabel("Mu / (Wpl fy)")
figure.savefig(IMAGES / "curves.png", dpi=90)
fill("studies.md", "curves", table(["", "section", "least", "largest"], gaps))
