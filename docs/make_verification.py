"""Write results/verification/, and from it the tables and plots of verification.md."""

import pandas as pd
from _pages import IMAGES, ROOT, fill, table
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator

from ltbfe import verification

FOLDER = ROOT / "results/verification"
reports = verification.run()
for report in reports:
    report.write(FOLDER)
sets = {report.name: pd.read_csv(FOLDER / f"{report.name}.csv", keep_default_na=False) for report in reports}

fill("verification.md", "summary", table(verification.SUMMARY, (report.summary() for report in reports)))
fill("verification.md", "sources", "\n".join(f"- `{report.name}`: {report.source}" for report in reports))
sections = []
for report in reports:
    for label, reason in report.reasons().items():
        rows = sets[report.name].query("reason == @label").iloc[:, :4]
        sections.append(f"### {report.name}: {label}\n\n{reason}\n\n{table(list(rows), rows.to_numpy())}\n")
fill("verification.md", "known", "\n".join(sections))

figure = Figure((12, 6.5), layout="constrained")
names = "solid", "serna_shell", "serna_beam", "sn006", "anderson_trahair", "members"
for axes, name in zip(figure.subplots(2, 3).flat, names, strict=True):
    rows = sets[name][~sets[name]["case"].str.endswith(", It")]
    for status, colour, label in (("ok", "#1565c0", "agrees"), ("known", "#c62828", "known disagreement")):
        part = rows[rows["status"] == status]
        axes.semilogx(part["published"], part["deviation"].str[:-1].astype(float), ".", color=colour, label=label)
    axes.axhline(0, color="grey", linewidth=0.8)
    axes.set(title=name, xlabel="published value", ylabel="deviation (%)")
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axes.xaxis.set_major_formatter("{x:g}")
    axes.xaxis.set_minor_formatter("")
figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=2, frameon=False)
figure.savefig(IMAGES / "verification.png", dpi=90)

figure = Figure((12, 3.6), layout="constrained")
for axes, name in zip(figure.subplots(1, 3), ("end_moments", "udl_two_moments", "point_two_moments"), strict=True):
    for ends, colour in (("k=1 kw=1", "#1565c0"), ("k=0.5 kw=0.5", "#c62828")):
        rows = sets["serna_shell"]
        ratio = rows["case"].str.extract(f"^{name} (\\S+), {ends}, IPE500 8 m")[0].astype(float)
        rows = rows.assign(ratio=ratio).query("ratio < 10").sort_values("ratio")
        axes.plot(rows["ratio"], rows["computed"], color=colour, label=f"ltbfe, {ends}")
        axes.plot(rows["ratio"], rows["published"], "o", color=colour, fillstyle="none", label=f"Serna, {ends}")
    axes.set(title=f"{name}, IPE 500, 8 m", xlabel="ratio", ylabel="C1")
figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=4, frameon=False)
figure.savefig(IMAGES / "serna.png", dpi=90)
