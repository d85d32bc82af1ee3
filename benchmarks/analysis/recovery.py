"""How often the report finds planted effects, and how often it claims absent ones.

Usage: python benchmarks/analysis/recovery.py
"""

import json
import tempfile
from collections import Counter
from pathlib import Path

from run import build, measure

STUDIES = 200


def tally(folder: Path, effect: int) -> Counter[str]:
    """Counts outcomes over studies of 54 with `effect` times the paper's effects."""
    export, out = folder / "export", folder / "report"
    counts: Counter[str] = Counter()
    for seed in range(1, STUDIES + 1):
        measure(folder / "simulated_export", export, f"--effect={effect}", f"--seed={seed}")
        measure(folder / "orbital-analysis", "report", export, "--out", out)
        results = json.loads((out / "results.json").read_text("utf-8"))
        for name, finding in results["hypotheses"].items():
            counts[f"{name} {finding['verdict']}"] += 1
        h2 = results["hypotheses"]["h2"]
        counts["studies with a significant class"] += bool(
            h2["classes_favouring_sl"] + h2["classes_favouring_or"]
        )
        for result in results["classes"]:
            if result["paper"]:
                low, high = result["seconds"]["difference"]["ci"]
                counts["class intervals"] += 1
                counts["class intervals with the truth"] += (
                    low <= effect * result["paper"]["mean"] <= high
                )
    return counts


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        build(Path(name))
        for effect, title in [(1, "the paper's effects"), (0, "no effect")]:
            print(f"{STUDIES} simulated studies with {title}")
            for outcome, count in sorted(tally(Path(name), effect).items()):
                print(f"{count:6}  {outcome}")


if __name__ == "__main__":
    main()
