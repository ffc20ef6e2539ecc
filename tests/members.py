"""Seeded members of every kind that a job can describe."""

import random

KINDS = (
    "rolled", "welded", "monosymmetric", "tee", "channel", "box", "lipped_channel", "zed", "tapered", "cellular",
    "coped", "cover plate", "capped", "corrugated", "stiffened", "hanging", "rectangle", "plates",
)  # fmt: skip


def member(seed):
    """A valid job. The kinds come in turn."""
    draw, kind = random.Random(seed), KINDS[seed % len(KINDS)]
    h = draw.choice([200, 300, 400, 500, 600])
    b, tf, tw = (round(h * draw.uniform(*shares), 1) for shares in ((0.3, 0.55), (0.026, 0.04), (0.014, 0.024)))
    welded, length = {"h": h, "b": b, "tf": tf, "tw": tw}, round(h * draw.uniform(9, 24) / 1e3, 1)
    sheet = {"h": h / 2, "b": h / 6, "lip": h / 20, "t": h / 150}
    job = {"title": kind, "section": welded, "length": length, "material": {"fy": draw.choice([235, 355, 460])}}
    job |= {
        "rolled": {"section": f"{draw.choice(['IPE', 'HEA', 'HEB'])}{h}"},
        "monosymmetric": {"section": welded | {"b_bottom": round(b * draw.uniform(0.5, 0.8))}},
        "tee": {"section": welded | {"shape": "tee", "h": h / 2}},
        "channel": {"section": f"UPE{draw.choice([200, 300, 400])}"},
        "box": {"section": {"shape": "box", "h": h, "b": h / 3, "t": h / 40}, "length": 2 * length},
        "lipped_channel": {"section": sheet | {"shape": "lipped_channel"}},
        "zed": {"section": sheet | {"shape": "zed"}},
        "tapered": {"section": [welded | {"at": 0}, welded | {"at": "100%", "h": 0.6 * h}]},
        "cellular": {
            "openings": [{"shape": "circle", "diameter": 0.6 * h, "at": "30%", "count": 3, "spacing": 1.1 * h}],
            "length": round(h / 100, 1),
        },
        "coped": {"copes": [{"at": 0, "length": 0.4 * h, "depth": 0.15 * h}]},
        "cover plate": {"cover_plates": [{"on": "top", "b": 0.8 * b, "t": tf / 2, "from": "25%", "to": "75%"}]},
        "capped": {"section": "W16x36+C12x20.7", "length": length + 4},
        "corrugated": {"corrugation": {"flat": 0.6 * h, "run": 0.25 * h, "depth": 0.12 * h}},
        "stiffened": {"stiffeners": [{"at": at, "t": tf} for at in (0, "50%", "100%")]},
        "rectangle": {"section": {"shape": "rectangle", "h": h, "b": h / 12}},
        "plates": {
            "section": {"plates": [{"from": [0, 0], "to": [0, h], "t": tf}, {"from": [0, h], "to": [b, h], "t": tf}]}
        },
    }.get(kind, {})
    height = draw.choice(["top", "shear_centre", "bottom"])
    uniform = {"type": "udl", "value": 1, "height": height}
    if kind == "hanging":
        hook = {"fix": ["vertical", "lateral"], "height": h, "bearing": h}
        hooks = [hook | {"at": 0, "fix": ["axial", *hook["fix"]]}, hook | {"at": "100%"}]
        return job | {"supports": "none", "length": 2 * length, "restraints": hooks, "loads": [{"type": "self_weight"}]}
    job["supports"] = draw.choice(["fork"] * 4 + ["lateral-warping-fixed", "clamped", "cantilever"])
    if job["supports"] == "cantilever":
        return job | {"loads": [draw.choice([uniform, {"type": "point", "value": 1, "at": "100%", "height": height}])]}
    loads = [uniform, {"type": "point", "value": 1, "at": "50%", "height": height}]
    loads += [{"type": "end_moments", "left": 1, "right": draw.choice([1, 0, -0.5])}] * (job["supports"] != "clamped")
    job["restraints"] = [{"at": "50%", "fix": ["lateral", "twist"]}] * (draw.random() < 0.2)
    return job | {"loads": [draw.choice(loads)]}
