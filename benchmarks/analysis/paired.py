"""SciPy's paired tests with the rounding and corrections of orbital-analysis."""

import math
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

Json = dict[str, Any]


def rounded(values: Any, scale: Any = None) -> Any:
    """Rounds to 12 significant digits of the largest magnitude in `scale`."""
    largest = np.abs(np.asarray(values if scale is None else scale)).max(initial=1e-200)
    return np.round(np.asarray(values), 11 - math.floor(math.log10(largest)))


def difference(a: pd.Series, b: pd.Series) -> Any:
    both = pd.concat([a, b], axis=1).dropna().to_numpy()
    return rounded(both[:, 0] - both[:, 1], both)


def wilcoxon(differences: Any, zero_method: str) -> Json:
    if len(differences) < 2 or not differences.any():
        return {}
    test = stats.wilcoxon(differences, zero_method=zero_method)
    kept = differences[differences != 0] if zero_method == "wilcox" else differences
    ranks = stats.rankdata(np.abs(kept))
    total = ranks.sum() if zero_method == "zsplit" else ranks[kept != 0].sum()
    return {
        "statistic": test.statistic,
        "p": test.pvalue,
        "rank_biserial": (ranks * np.sign(kept)).sum() / total,
    }


def mann_whitney(x: Any, y: Any) -> Json:
    both = rounded(np.concatenate([x, y]))
    if min(len(x), len(y)) < 2 or np.ptp(both) == 0:
        return {}
    test = stats.mannwhitneyu(both[: len(x)], both[len(x) :])
    return {"statistic": test.statistic, "p": test.pvalue}


def omnibus(wide: pd.DataFrame, zero_method: str) -> Json:
    """Tests a table with a row for each subject and a column for each level."""
    subjects, levels = wide.shape
    if levels == 2:
        return wilcoxon(difference(wide.iloc[:, 0], wide.iloc[:, 1]), zero_method)
    values = rounded(wide)
    if subjects < 2 or not np.ptp(values, axis=1).any():
        return {}
    test = stats.friedmanchisquare(*values.T)
    return {
        "statistic": test.statistic,
        "p": test.pvalue,
        "kendall_w": test.statistic / (subjects * (levels - 1)),
    }


def add_holm(family: list[Json], test: str) -> None:
    """Gives each member a `p_holm` from the p of its entry `test`."""
    add_holm_of([(member, member[test]) for member in family])


def add_holm_of(family: list[tuple[Json, Json]]) -> None:
    """The same for pairs of a member and its test."""
    p = np.array([test.get("p", 1.0) for _, test in family])
    order = np.argsort(p)
    steps = np.maximum.accumulate(p[order] * np.arange(len(p), 0, -1))
    for index, adjusted in zip(order, steps, strict=True):
        member, test = family[index]
        if test:
            member["p_holm"] = min(1.0, adjusted)


def pair_differences(wide: pd.DataFrame) -> list[Any]:
    return [difference(wide[a], wide[b]) for a, b in combinations(wide.columns, 2)]


def pairs(wide: pd.DataFrame, zero_method: str) -> list[Json]:
    results: list[Json] = [
        {
            "wilcoxon": wilcoxon(difference(wide[a], wide[b]), zero_method),
            "mann_whitney": mann_whitney(wide[a], wide[b]),
        }
        for a, b in combinations(wide.columns, 2)
    ]
    add_holm(results, "wilcoxon")
    for pair in results:
        if pair["mann_whitney"]:
            pair["p_bonferroni"] = min(1.0, pair["mann_whitney"]["p"] * len(results))
    return results
