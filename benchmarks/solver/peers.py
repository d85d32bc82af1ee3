"""Gives the paper's programs to HiGHS and SCIP, and sets their results beside the exact method's.

Usage: python benchmarks/solver/peers.py [speed] [agreement]    (needs requirements.txt)
"""

import math
import sys
import time
from pathlib import Path
from statistics import median
from typing import NamedTuple

import highspy
import pyscipopt

from engine import Engine, built

RADIUS = 200
PIECES = 64
SAME = 1e-6
TIME_LIMIT = 120


class Answer(NamedTuple):
    length: float | None
    seconds: float


def highs(model: Path) -> Answer:
    """One thread, to a proof. Reading the file is not timed."""
    solver = highspy.Highs()
    options = {"output_flag": False, "threads": 1, "mip_rel_gap": SAME, "time_limit": TIME_LIMIT}
    for name, value in options.items():
        solver.setOptionValue(name, value)
    solver.readModel(str(model))
    start = time.perf_counter()
    solver.run()
    seconds = time.perf_counter() - start
    solved = solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return Answer(solver.getObjectiveValue() if solved else None, seconds)


def scip(model: Path) -> Answer:
    solver = pyscipopt.Model()
    solver.hideOutput()
    solver.readProblem(str(model))
    solver.setParams({"limits/gap": SAME, "limits/time": TIME_LIMIT})
    solver.optimize()
    solved = solver.getStatus() in {"optimal", "gaplimit"}
    return Answer(solver.getObjVal() if solved else None, solver.getSolvingTime())


def gap(instance: Path, ours: float | None, peer: Answer, allowed: float) -> float:
    """Stops unless both reached an optimum, and they differ by no more than is allowed."""
    if ours is None or peer.length is None or abs(ours - peer.length) > allowed + SAME * ours:
        sys.exit(f"{instance.stem}: ours is {ours}, the peer's {peer}")
    return abs(ours - peer.length)


def speed(engine: Engine) -> None:
    print(f"n = 20, OR leaders, HiGHS {highspy.Highs().version()}")
    print("Instance   Ours (ms)  HiGHS (s)   Ratio  Lengths differ by")
    rows = []
    for instance in engine.instances(20, 5):
        ours, peer = engine.solve(instance, "or"), highs(engine.model(instance, "or"))
        rows.append((ours.ms, peer.seconds, 1000 * peer.seconds / ours.ms))
        apart = gap(instance, ours.length, peer, 0)
        print(f"{instance.stem:9}", "{:10.2f} {:10.2f} {:7.0f}".format(*rows[-1]), f" {apart:.1e}")
    medians = [median(column) for column in zip(*rows, strict=True)]
    print("Median   ", "{:10.2f} {:10.2f} {:7.0f}\n".format(*medians))


def agreement(engine: Engine) -> None:
    print(f"SCIP {pyscipopt.Model().version()}")
    print("Program   n  Cases  Median (s)  Largest difference  Allowed")
    for leader, n in [("or", 5), ("or", 10), ("sl", 4), ("sl", 5)]:
        allowed = n * RADIUS * (math.tau / PIECES) ** 2 / 8 if leader == "sl" else 0
        gaps, seconds = [], []
        for instance in engine.instances(n, 2):
            peer = scip(engine.model(instance, leader, f"--pieces={PIECES}"))
            gaps.append(gap(instance, engine.solve(instance, leader).length, peer, allowed))
            seconds.append(peer.seconds)
        name = "MIP" if leader == "or" else "QIP"
        print(
            f"{name:7} {n:3} {len(gaps):6} {median(seconds):11.2f} {max(gaps):19.1e} {allowed:8.2f}"
        )


if __name__ == "__main__":
    with built() as product:
        for part in [speed, agreement]:
            if part.__name__ in sys.argv or len(sys.argv) == 1:
                part(product)
