"""How far labels jump while a map is panned and zoomed, against the length spent to hold them.

Each walk is labelled once afresh at every step, and once for each slack with its own last step as
`--previous`. Jumps are computed here from the ports.

Usage: python benchmarks/solver/panning.py CURVE.svg MAP...
"""

import json
import math
import random
import sys
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from statistics import mean

import matplotlib.pyplot as plt

from engine import LEADERS, Engine, Line, built

BOUNDARY = 220
SLACKS = [1, 5, 10, 30]
WALKS, STEPS = 4, 10
FEWEST, MOST = 5, 20


@dataclass
class Point:
    slack: int
    length: float
    jump: float
    jump_among_same: float


def view(instance: Line, x: float, y: float, zoom: float) -> Line:
    """The first features that lie well inside the disk, named by their indices."""
    moved = [
        {
            **feature,
            "name": str(index),
            "x": (feature["x"] - x) * zoom,
            "y": (feature["y"] - y) * zoom,
        }
        for index, feature in enumerate(instance["features"])
    ]
    inside = [f for f in moved if math.hypot(f["x"], f["y"]) <= 0.93 * instance["radius"]]
    return {"radius": instance["radius"], "features": inside[:MOST]}


def walk(instance: Line, seed: int) -> list[Line]:
    """Two steps in three pan by 5 to 25% of the radius; the others zoom by 10 to 40%."""
    rng, at = random.Random(seed), (0.0, 0.0, 1.0)
    views = [view(instance, *at)]
    while len(views) <= STEPS:
        x, y, zoom = at
        if rng.random() < 2 / 3:
            reach, angle = (
                rng.uniform(0.05, 0.25) * instance["radius"] / zoom,
                rng.uniform(0, math.tau),
            )
            x, y = x + reach * math.cos(angle), y + reach * math.sin(angle)
        else:
            zoom *= rng.uniform(1.1, 1.4) ** rng.choice([1, 1, -1])
        seen = view(instance, x, y, zoom)
        if zoom >= 1 and len(seen["features"]) >= min(FEWEST, len(views[0]["features"])):
            at = (x, y, zoom)
            views.append(seen)
    return views


def follow(engine: Engine, views: list[Line], leader: str, *flags: str) -> list[Line]:
    """With flags, each step stays near the last one that had a labeling."""
    now, last, lines = engine.folder / "view.json", engine.folder / "last.json", list[Line]()
    for seen in views:
        now.write_text(json.dumps(seen))
        near = [f"--previous={last}", *flags] if flags and any(x["order"] for x in lines) else []
        lines += engine.lines([now], leader, *near)
        if lines[-1]["order"]:
            last.write_text(json.dumps(lines[-1]))
    return lines


def jumps(before: Line, after: Line) -> list[float]:
    def ports(line: Line) -> dict[str, float]:
        names = [feature["name"] for feature in line["instance"]["features"]]
        return dict(zip(names, line["ports"], strict=True))

    old, new = ports(before), ports(after)
    return [BOUNDARY * abs(math.remainder(new[k] - old[k], math.tau)) for k in new if k in old]


def keeps_labels(before: Line, after: Line) -> bool:
    return len(before["order"]) == len(after["order"]) == len(jumps(before, after))


def curve(engine: Engine, walks: list[list[Line]], leader: str, *flags: str) -> list[Point]:
    """From solving afresh on. Steps count if both their ends have a labeling afresh."""
    afresh = [follow(engine, views, leader) for views in walks]
    counted = [[bool(a["order"] and b["order"]) for a, b in pairwise(lines)] for lines in afresh]

    def point(slack: int, runs: list[list[Line]]) -> Point:
        steps = [
            step
            for lines, counts in zip(runs, counted, strict=True)
            for step, count in zip(pairwise(lines), counts, strict=True)
            if count
        ]
        moves = [jump for step in steps for jump in jumps(*step)]
        same = [jump for step in steps if keeps_labels(*step) for jump in jumps(*step)]
        return Point(slack, sum(b["total_length"] for _, b in steps), mean(moves), mean(same))

    print(f"{leader} {' '.join(flags)}: {sum(map(sum, counted))} of {len(walks) * STEPS} steps")
    points = [point(0, afresh)]
    for slack in SLACKS:
        runs = [follow(engine, views, leader, f"--slack={slack}", *flags) for views in walks]
        points.append(point(slack, runs))
    for found in points:
        longer, left = found.length / points[0].length - 1, found.jump / points[0].jump
        print(
            f"  slack {found.slack:2}%: length {longer:+.1%}, jump {found.jump:.1f} px ({left:.0%});",
            f"{found.jump_among_same:.1f} px where no label comes or goes",
        )
    return points


def plot(curves: dict[tuple[str, bool], list[Point]], path: Path) -> None:
    plt.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "panning", "font.size": 10})
    figure, axes = plt.subplots(figsize=(6.4, 3.8), layout="constrained")
    for (leader, free), points in curves.items():
        xs = [100 * (point.length / points[0].length - 1) for point in points]
        ys = [100 * point.jump / points[0].jump for point in points]
        style = {
            "color": "#0072b2" if leader == "sl" else "#d55e00",
            "linestyle": "-" if free else "--",
        }
        name = leader.upper() + ("" if free else ", fixed anchor")
        axes.plot(xs, ys, marker="o" if leader == "sl" else "s", markersize=4, label=name, **style)
    axes.axhline(50, color="#bbbbbb", linewidth=0.8, zorder=0)
    axes.set_xlabel("Leader length beyond solving afresh (%)")
    axes.set_ylabel("Label movement (% of solving afresh)")
    axes.set_ylim(0, 105)
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(frameon=False)
    figure.savefig(path, metadata={"Date": None, "Creator": None})


def main(engine: Engine, path: Path, maps: list[Path]) -> None:
    fitted = engine.lines(maps, "sl", "--method=paper")
    walks = [
        walk(line["instance"], 100 * k + seed)
        for k, line in enumerate(fitted)
        for seed in range(WALKS)
    ]
    steps = [step for views in walks for step in pairwise(views)]
    kept = sum(
        [f["name"] for f in a["features"]] == [f["name"] for f in b["features"]] for a, b in steps
    )
    print(f"No label comes or goes in {kept} of {len(steps)} steps")
    flags = {True: [], False: ["--anchor=0"]}
    plot(
        {
            (kind, free): curve(engine, walks, kind, *flags[free])
            for free in flags
            for kind in LEADERS
        },
        path,
    )


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    with built() as product:
        main(product, Path(sys.argv[1]), [Path(word) for word in sys.argv[2:]])
