"""Checks `orbital-analysis compare` on any table against SciPy and pandas.

Example: python check_compare.py trials.csv --subject id --factor cond --value rt
"""

import argparse
import json
import subprocess

import numpy as np
import pandas as pd
from scipy import stats

import agreement
import paired


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file")
    for name in ["--subject", "--factor", "--value"]:
        parser.add_argument(name, required=True)
    parser.add_argument("--where", action="append", default=[], metavar="COL=VALUE")
    parser.add_argument("--zero-method", default="zsplit")
    parser.add_argument("--program", default="orbital-analysis")
    options = parser.parse_args()

    command = [options.program, "compare", options.file, "--json"]
    for name in ["subject", "factor", "value", "zero_method"]:
        command += [f"--{name.replace('_', '-')}", getattr(options, name)]
    rows, texts = pd.read_csv(options.file), pd.read_csv(options.file, dtype=str)
    for condition in options.where:
        command += ["--where", condition]
        column, value = condition.split("=", 1)
        rows = rows.loc[rows.index.intersection(texts.index[texts[column] == value])]
    ours = json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)

    rows[options.value] = rows[options.value].astype(float)
    wide = rows.pivot_table(options.value, options.subject, options.factor).dropna()
    test = paired.omnibus(wide, options.zero_method)

    def interval(values: np.ndarray) -> list[float]:
        result = stats.bootstrap((values,), np.mean, method="percentile", rng=1)
        return list(result.confidence_interval)

    pairs = zip(
        paired.pairs(wide, options.zero_method),
        paired.pair_differences(wide),
        strict=True,
    )
    expected = {
        "subjects": len(wide),
        "statistic": test["statistic"],
        "p": test["p"],
        "levels": [{"mean": means.mean(), "ci": interval(means)} for means in wide.to_numpy().T],
        "pairs": [
            pair["wilcoxon"]
            | {
                "p_adjusted": pair["p_holm"],
                "mean_difference": gaps.mean(),
                "ci": interval(gaps),
            }
            for pair, gaps in pairs
        ],
    }
    agreement.check(ours, expected)


if __name__ == "__main__":
    main()
