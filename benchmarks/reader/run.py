"""Time the reading of simulated tables and maps at two sizes, beside pandas.

    cargo build --release -p orbital-analysis -p orbital-stimuli
    pip install pandas openpyxl
    python benchmarks/reader/run.py

Times are processor seconds, the least of three runs. Ours are of the whole command;
those of pandas are of reading the file and taking the means, without the import.
"""

import json
import math
import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import pandas as pd

RELEASE = Path(__file__).resolve().parents[2] / "target" / "release"
COMPARE = ["--subject", "subject", "--factor", "chart", "--value", "rt"]
Read = Callable[[Path], pd.DataFrame]
# For each format: the smaller number of rows, how to write it, and how pandas reads it.
FORMATS: dict[str, tuple[int, Callable[[pd.DataFrame, Path], None], Read]] = {
    "csv": (100_000, lambda table, path: table.to_csv(path, index=False), pd.read_csv),
    "csv.gz": (100_000, lambda table, path: table.to_csv(path, index=False), pd.read_csv),
    "json": (20_000, lambda table, path: table.to_json(path, orient="records"), pd.read_json),
    "xlsx": (5_000, lambda table, path: table.to_excel(path, index=False), pd.read_excel),
}


def ours(command: list[str | Path], exit_code: int = 0) -> float:
    """Give the processor time of a command, which must end with that code."""
    times = []
    for _ in range(3):
        child = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
        if os.waitstatus_to_exitcode(status) != exit_code:
            sys.exit(f"{command} failed")
        times.append(usage.ru_utime + usage.ru_stime)
    return min(times)


def peer(read: Read, path: Path) -> float:
    """Give the processor time that pandas takes for the cell means."""
    times = []
    for _ in range(3):
        start = time.process_time()
        read(path).groupby(["subject", "chart"])["rt"].mean()
        times.append(time.process_time() - start)
    return min(times)


def trials(rows: int) -> pd.DataFrame:
    """Simulate 20 subjects."""
    draw = random.Random(1)
    return pd.DataFrame(
        {
            "subject": f"s{row % 20}",
            "trial": row // 20,
            "chart": draw.choice(["bar", "pie"]),
            "stimulus": f"pictures/{row % 97}.png",
            "correct": draw.random() < 0.9,
            "rt": round(draw.lognormvariate(6, 0.3), 1),
        }
        for row in range(rows)
    )


def areas(count: int) -> str:
    """Simulate GeoJSON of round areas with 100 corners each."""
    draw = random.Random(1)
    features = []
    for index in range(count):
        x, y = draw.uniform(10, 11), draw.uniform(50, 51)
        angles = [corner * math.tau / 100 for corner in [*range(100), 0]]
        ring = [[round(x + math.cos(a) / 99, 6), round(y + math.sin(a) / 99, 6)] for a in angles]
        geometry = {"type": "Polygon", "coordinates": [ring]}
        features.append({"properties": {"name": f"Park {index}"}, "geometry": geometry})
    return json.dumps({"type": "FeatureCollection", "features": features})


def report(name: str, rows: int, times: list[float], others: str) -> None:
    """Print a row of the table."""
    print(f"| {name} | {10 * rows:,} | {times[1]:.2f} | {times[1] / times[0]:.1f} | {others} |")


def main() -> None:
    """Print a Markdown table."""
    print("| File | Rows | Seconds | Times those of a tenth | pandas |")
    print("| --- | --- | --- | --- | --- |")
    with tempfile.TemporaryDirectory() as folder:
        for name, (rows, write, read) in FORMATS.items():
            path, times = Path(folder) / f"trials.{name}", []
            for count in (rows, 10 * rows):
                write(trials(count), path)
                times.append(ours([RELEASE / "orbital-analysis", "compare", path, *COMPARE]))
            report(name, rows, times, f"{peer(read, path):.2f}")
        path, times = Path(folder) / "areas.geojson", []
        for count in (200, 2000):
            path.write_text(areas(count), encoding="utf-8")
            # A missing column stops the command once the map is read, before any labeling.
            solve = ["solve", str(path), "--leader", "sl", "--thematic", "absent"]
            times.append(ours([RELEASE / "orbital-stimuli", *solve], exit_code=2))
        report("GeoJSON areas", 200, times, "")


if __name__ == "__main__":
    main()
