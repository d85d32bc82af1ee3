"""How large an instance the exact method proves in 10 s, and the time of uniform labels.

Usage: python benchmarks/solver/reach.py [N...]
"""

import sys
from statistics import median

from engine import LEADERS, Engine, built

SIZES = [24, 30, 40, 50, 60, 70, 80]
SEEDS = 10
SECONDS = 10


def reach(engine: Engine, sizes: list[int]) -> None:
    print("  n  Leader  Proven  Median (ms)  Longest (ms)  Peak MiB  Largest gap left")
    for n in sizes:
        instances = engine.instances(n, SEEDS)
        for leader in LEADERS:
            runs = [engine.solve(path, leader, f"--time-limit={SECONDS}") for path in instances]
            gaps = [run.length / run.bound - 1 for run in runs if run.length and run.bound]
            times, proven = [run.ms for run in runs], sum(run.proven for run in runs)
            print(
                f"{n:3}  {leader:6}  {proven:3}/{len(runs)}  {median(times):11.1f}",
                f"{max(times):13.1f} {max(run.mebibytes for run in runs):9.0f} {max(gaps):17.2%}",
                flush=True,
            )


def uniform(engine: Engine) -> None:
    instances = engine.instances(1000, 3, "uniform")
    for leader in LEADERS:
        runs = [engine.solve(path, leader) for path in instances]
        times, proven = [run.ms for run in runs], sum(run.proven for run in runs)
        print(
            f"Uniform labels, n = 1,000, {leader}: {proven}/{len(runs)} proven,",
            f"median {median(times):.0f} ms, longest {max(times):.0f} ms",
        )


if __name__ == "__main__":
    with built() as product:
        uniform(product)
        reach(product, [int(word) for word in sys.argv[1:]] or SIZES)
