"""How often the report finds planted effects, and how often it claims absent ones.

Usage: python benchmarks/analysis/recovery.py
"""

import json
import tempfile
from collections import Counter
from pathlib import Path

from run import build, measure

STUDIES = 200


def tally(folder: Path, effect: int, items: float) -> Counter[str]:
    """Counts outcomes over studies of 54 with `effect` times the paper's effects.

    `items` is the spread of the effect over instances, as a share of the time.
    """
    export, out = folder / "export", folder / "report"
    counts: Counter[str] = Counter()
    for seed in range(1, STUDIES + 1):
        planted = [f"--effect={effect}", f"--item-effects={items}", f"--seed={seed}"]
        measure(folder / "simulated_export", export, *planted)
        if effect == 0 and items > 0:
            # Verdicts do not depend on the bootstrap.
            study = json.loads((export / "study.json").read_text("utf-8"))
            study["analysis"]["bootstrap_draws"] = 100
            (export / "study.json").write_text(json.dumps(study), "utf-8")
        measure(folder / "orbital-analysis", "report", export, "--out", out)
        results = json.loads((out / "results.json").read_text("utf-8"))
        for name, finding in results["hypotheses"].items():
            counts[f"{name} {finding['verdict']}"] += 1
        h2 = results["hypotheses"]["h2"]
        counts["h2 decided, also for new stimuli"] += h2["holds_for"] == "new_stimuli"
        counts["studies with a significant class"] += bool(
            h2["classes_favouring_sl"] + h2["classes_favouring_or"]
        )
        for result in results["classes"]:
            if result["paper"] and items == 0:
                low, high = result["seconds"]["difference"]["ci"]
                counts["class intervals"] += 1
                counts["class intervals with the truth"] += (
                    low <= effect * result["paper"]["mean"] <= high
                )
    return counts


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        build(Path(name))
        for effect, items in [(1, 0.0), (0, 0.0), (0, 0.05), (0, 0.1), (0, 0.2)]:
            print(f"{STUDIES} simulated studies: the paper's effects x {effect}, item SD {items}")
            for outcome, count in sorted(tally(Path(name), effect, items).items()):
                print(f"{count:6}  {outcome}")


if __name__ == "__main__":
    main()
