"""What ROR leaders, a free anchor and a clearance do on the paper's grid.

Lengths and distances are measured on the leaders' outlines by GEOS, not taken from the solver.

Usage: python benchmarks/solver/options.py
"""

import math
from itertools import combinations
from pathlib import Path
from statistics import mean, median

from shapely import LineString, Point, union_all

from engine import DISTRIBUTIONS, LEADERS, Engine, Line, built

BOUNDARY = 220
CLOSE = 6
REPLICATES = 5


def grid(engine: Engine, sizes: range, labels: str = "nonuniform") -> list[Path]:
    """The instances of `orbital-stimuli experiment`."""
    return [
        engine.generate(n, distribution, (n * 10 + index) * 1000 + 1 + replicate, labels)
        for n in sizes
        for index, distribution in enumerate(DISTRIBUTIONS)
        for replicate in range(REPLICATES)
    ]


def outlines(line: Line) -> list[LineString]:
    """The leaders in pixels, with a corner for each half degree of arc. They must not meet."""
    scale, leaders = BOUNDARY / line["instance"]["radius"], []
    for index, feature in enumerate(line["instance"]["features"]):
        x, y, port = feature["x"] * scale, feature["y"] * scale, line["ports"][index]
        angle = math.atan2(y, x)
        turn = math.remainder(port - angle, math.tau)
        track = line["tracks"][index] * scale if "tracks" in line else math.hypot(x, y)
        steps = 0 if line["leader"] == "sl" else math.ceil(math.degrees(abs(turn)) * 2) + 1
        arc = [polar(track, angle + turn * k / steps) for k in range(steps + 1) if steps]
        leaders.append(LineString([(x, y), *arc, polar(BOUNDARY, port)]))
    if any(a.intersects(b) for a, b in combinations(leaders, 2)):
        raise ValueError(f"leaders cross in {line['file']}")
    return leaders


def polar(radius: float, angle: float) -> tuple[float, float]:
    return radius * math.cos(angle), radius * math.sin(angle)


def close_length(leaders: list[LineString]) -> float:
    def close(own: LineString) -> float:
        near = [other for other in leaders if other is not own and own.dwithin(other, CLOSE)]
        return float(own.intersection(union_all([other.buffer(CLOSE) for other in near])).length)

    return sum(map(close, leaders))


def least_gap(leaders: list[LineString]) -> float:
    return float(min(a.distance(b) for a, b in combinations(leaders, 2)))


def least_clearance(leaders: list[LineString]) -> float:
    pairs = [(a, b) for a in leaders for b in leaders if a is not b]
    return float(min(a.distance(Point(b.coords[0])) for a, b in pairs))


def ink(leaders: list[LineString]) -> float:
    return float(sum(leader.length for leader in leaders))


def tracks(engine: Engine, labels: str) -> None:
    files = grid(engine, range(15, 21), labels)
    lines = engine.lines(files, "ror")
    before, after = ([*map(outlines, found)] for found in [engine.lines(files, "or"), lines])
    pairs = list(zip(before, after, strict=True))
    cut = 1 - sum(map(close_length, after)) / sum(map(close_length, before))
    gaps = [least_gap(ror) / least_gap(plain) for plain, ror in pairs]
    inks = [ink(ror) / ink(plain) - 1 for plain, ror in pairs]
    times = [line["solve_ms"] for line in lines if len(line["order"]) == 20]
    print(
        f"ROR, {labels}, {len(files)} instances: close length cut by {cut:.1%};",
        f"least gap {median(map(least_gap, before)):.1f} px to",
        f"{median(map(least_gap, after)):.1f} px, median ratio {median(gaps):.2f};",
        f"ink {mean(inks):+.2%} (most {max(inks):+.2%});",
        f"at n = 20 median {median(times):.1f} ms, longest {max(times):.1f} ms",
    )


def anchors(engine: Engine, leader: str, sizes: range) -> None:
    files = grid(engine, sizes)
    fixed, free = engine.lines(files, leader), engine.lines(files, leader, "--anchor=best")
    pairs = [(a, b) for a, b in zip(fixed, free, strict=True) if a["order"]]
    savings = [1 - ink(outlines(b)) / ink(outlines(a)) for a, b in pairs]
    print(
        f"Free anchor, {leader}, n = {sizes[0]} to {sizes[-1]}, {len(pairs)} of {len(files)}:",
        f"saves {mean(savings):.2%} (median {median(savings):.2%}, most {max(savings):.1%}),",
        f"in {median(line['solve_ms'] for line in free):.0f} ms;",
        f"without a labeling: {sum(not line['order'] for line in free)}",
    )


def clearance(engine: Engine, leader: str, pixels: int) -> None:
    files = grid(engine, range(15, 21))
    lines = engine.lines(files, leader, f"--clearance={pixels}")
    before, after = ([*map(outlines, found)] for found in [engine.lines(files, leader), lines])
    clear = [sum(least_clearance(one) >= pixels - 0.01 for one in run) for run in [before, after]]
    print(
        f"Clearance {pixels} px, {leader}: kept by {clear[0]}, then {clear[1]} of {len(files)};",
        f"length {sum(map(ink, after)) / sum(map(ink, before)) - 1:+.2%},",
        f"in {median(line['solve_ms'] for line in lines):.1f} ms",
        f"(longest {max(line['solve_ms'] for line in lines):.0f})",
    )


def main(engine: Engine) -> None:
    for labels in ["nonuniform", "uniform"]:
        tracks(engine, labels)
    for leader in LEADERS:
        for sizes in [range(5, 10), range(10, 15), range(15, 21)]:
            anchors(engine, leader, sizes)
        for pixels in [4, 8]:
            clearance(engine, leader, pixels)


if __name__ == "__main__":
    with built() as product:
        main(product)
