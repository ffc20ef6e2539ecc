"""Draw every job in jobs/, and write the table of gallery.md."""

from _pages import IMAGES, ROOT, fill, table
from PIL import Image

import ltbfe


def picture(result: ltbfe.Result, name: str, width: int = 900, **options: object) -> None:
    result.plot(path := IMAGES / f"{name}.png", **options)
    with Image.open(path) as image:
        small = image.convert("RGB").resize((width, image.height * width // image.width), Image.Resampling.LANCZOS)
    small.quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=2).save(path, optimize=True)


cells = []
for job in sorted(ROOT.glob("jobs/*.toml")):
    result = ltbfe.solve(job)
    picture(result, job.stem, 1200 if job.stem == "ipe500" else 900, mode=1 if job.stem == "castellated" else None)
    cells.append(f"![{job.stem}](images/{job.stem}.png) [jobs/{job.name}](../jobs/{job.name})")
cells += [""] * (len(cells) % 2)
fill("gallery.md", "jobs", table(["", ""], zip(cells[::2], cells[1::2], strict=True)))

picture(ltbfe.solve(ROOT / "jobs/girder.toml"), "sheet", 1400, show="modes")
picture(ltbfe.solve(ROOT / "jobs/service_hole.toml"), "stress", 1400, show="stress")
picture(ltbfe.solve(ROOT / "jobs/deck.toml"), "diagrams", 1000, show="diagrams")
collapse = ltbfe.solve(ROOT / "jobs/ultimate.toml")
picture(collapse, "path", 1000, show="path")
collapse.plot(IMAGES / "collapse.gif", show="collapse")
ltbfe.solve(ROOT / "jobs/cantilever.toml").plot(IMAGES / "cantilever.gif")
