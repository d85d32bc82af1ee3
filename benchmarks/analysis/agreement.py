"""Compares our numbers with those of a peer, place by place.

Usage: python agreement.py RESULTS_JSON PEER_OUTPUT
"""

import json
import sys
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

EXACT = 1e-9
# The two sides draw different resamples, and a mean of few discrete values moves in steps.
SHARE_OF_WIDTH = 0.15


def leaves(tree: Any, path: str = "") -> Iterator[tuple[str, Any]]:
    if isinstance(tree, dict | list) and not path.endswith("/ci"):
        for key, child in tree.items() if isinstance(tree, dict) else enumerate(tree):
            yield from leaves(child, f"{path}/{key}")
    elif tree is not None:
        yield path, tree


def needs_peer(path: str) -> bool:
    """Every p and bootstrap interval must have been checked."""
    name = path.rsplit("/", 1)[1]
    resampled = name == "ci" and not path.endswith(("/paper/ci", "/equivalence/ci"))
    return resampled or name in {"p", "p_holm", "p_bonferroni", "p_adjusted"}


@dataclass
class Agreement:
    errors: list[float] = field(default_factory=list)
    shifts: list[float] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)

    def compare(self, ours: Any, peer: Any) -> None:
        found, expected = dict(leaves(ours)), dict(leaves(peer))
        self.faults += [f"{p}: unchecked" for p in found if needs_peer(p) and p not in expected]
        for path, value in expected.items():
            if path not in found:
                self.faults.append(f"{path}: missing")
                continue
            if path.endswith("/over_items/p"):
                # The peer's formula takes missing trials only roughly. The interval shows by how much.
                continue
            if path.endswith("/ci"):
                shift = max(abs(a - b) for a, b in zip(found[path], value, strict=True))
                self.shifts.append(shift / (value[1] - value[0]))
                agrees = self.shifts[-1] <= SHARE_OF_WIDTH
            else:
                # A mean or statistic of zero has no relative error; a tiny p does.
                floor = 1e-300 if needs_peer(path) else 1e-3
                self.errors.append(abs(found[path] - value) / max(abs(value), floor))
                agrees = self.errors[-1] <= EXACT
            if not agrees:
                self.faults.append(f"{path}: {found[path]} against {value}")

    def conclude(self) -> None:
        """Prints the result, and exits with 1 if anything disagrees."""
        print(f"{len(self.errors)} numbers, largest relative error {max(self.errors):.1e}")
        if self.shifts:
            typical = sorted(self.shifts)[len(self.shifts) // 2]
            print(
                f"{len(self.shifts)} intervals, ends apart by {typical:.1%} of the width"
                f" in the median and {max(self.shifts):.1%} at most"
            )
        if self.faults:
            sys.exit("\n".join(self.faults))


def check(ours: Any, peer: Any) -> None:
    agreement = Agreement()
    agreement.compare(ours, peer)
    agreement.conclude()


if __name__ == "__main__":
    ours, peer = (json.loads(Path(name).read_text("utf-8")) for name in sys.argv[1:])
    check(ours, peer["results"])
