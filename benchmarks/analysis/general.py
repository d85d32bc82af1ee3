"""The peer's results that any design has: hypotheses, factors and interactions, and replication."""

from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

import crossed
import paired
from paired import Json
from released import Released, wide

UNIFORM, NONUNIFORM = {"labels": "uniform"}, {"labels": "nonuniform"}
SL, OR = {"leader": "sl"}, {"leader": "or"}


def contrast(means: Json) -> Json:
    """A contrast of the released keys under the general ones."""
    found = {"mean_a": means["or"], "mean_b": means["sl"], "difference": means["difference"]}
    return found | {"test": means["wilcoxon"], "p_holm": means.get("p_holm")}


def row(result: Json, measure: str) -> Json:
    if measure == "time":
        return contrast(result["time"]) | {"seconds": contrast(result["seconds"])}
    return contrast(result["accuracy"]) | {"equivalence": result.get("equivalence")}


class General(Released):
    @property
    def all_factors(self) -> Json:
        return {"leader": self.design["leaders"], "labels": self.design["labels"]} | self.factors

    def by_item(self, measure: str, column: str) -> Any:
        value = "log_time" if measure == "time" else measure
        return self.trials.pivot_table(value, "participant", [column, "instance"])

    def over_items(self, tables: Any, measure: str, a: Any, b: Any) -> Json:
        test = crossed.over_items(tables[a], tables[b])
        return test | {"ci": list(np.exp(test["ci"]))} if measure == "time" else test

    def hypothesis(self, overall: Json, measure: str) -> Json:
        tables, found = self.by_item(measure, "leader"), row(overall, measure)
        gaps = tables["or"] - tables["sl"]
        shown = np.exp if measure == "time" else np.asarray
        intervals = stats.ttest_1samp(gaps, 0, nan_policy="omit").confidence_interval()
        result = {
            "contrast": contrast(overall[measure]),
            "seconds": found.get("seconds"),
            "equivalence": found.get("equivalence"),
            "p": (found.get("equivalence") or found["test"])["p"],
            "over_items": self.over_items(tables, measure, "or", "sl"),
            "by_item": [
                {"effect": float(shown(mean)), "ci": list(shown(ci)) if ci[0] < ci[1] else None}
                for mean, *ci in zip(gaps.mean(), *intervals, strict=True)
            ],
        }
        if measure == "time":
            means = self.trials.pivot_table("log_time", "participant", "leader")
            logs = self.estimate(means["or"] - means["sl"])
            result["geometric"] = {"ratio": np.exp(logs["mean"]), "ci": list(np.exp(logs["ci"]))}
        return result

    def sensitivity(self, hypotheses: Json) -> list[Json]:
        """As reported, and with the flagged trials."""
        means = wide(self.all_trials, "leader")
        accuracy, time = (
            paired.difference(means[key, "or"], means[key, "sl"]) for key in ["accuracy", "time"]
        )
        lifted = {"h1": self.equivalence(accuracy), "h2": paired.wilcoxon(time, self.zero_method)}
        return [
            {"hypotheses": {name: {"p": test["p"]} for name, test in tests.items()}}
            for tests in [hypotheses, lifted]
        ]

    def effects(self, measure: str) -> list[Json]:
        results, family = [], []
        for column, levels in self.all_factors.items():
            table, tables = (
                wide(self.trials, column)[measure][levels],
                self.by_item(measure, column),
            )
            pairs = [
                {"test": paired.wilcoxon(gaps, self.zero_method), "difference": self.estimate(gaps)}
                for gaps in paired.pair_differences(table)
            ]
            paired.add_holm(pairs, "test")
            for pair, (a, b) in zip(pairs, combinations(levels, 2), strict=True):
                pair["over_items"] = self.over_items(tables, measure, a, b)
            result: Json = {
                "levels": [self.estimate(table[level]) for level in levels],
                "omnibus": paired.omnibus(table, self.zero_method),
                "pairs": pairs,
            }
            family.append((result, result["omnibus"]))
            if column == "n":
                reach = np.ptp(levels)
                slopes = paired.rounded(np.polyfit(levels, table.T, 1)[0] * reach, table) / reach
                test = paired.wilcoxon(slopes, self.zero_method)
                result["trend"] = {"slope": self.estimate(slopes), "wilcoxon": test}
                family.append((result["trend"], test))
            results.append(result)
        paired.add_holm_of(family)
        return results

    def anova(self, measure: str) -> list[Json]:
        tables, terms = [], []
        for (first, firsts), (second, seconds) in combinations(self.all_factors.items(), 2):
            table = self.trials.pivot_table(measure, "participant", [first, second])
            tables.append(table[pd.MultiIndex.from_product([firsts, seconds])].dropna())
            cells = tables[-1].to_numpy().reshape(-1, len(firsts), len(seconds))
            terms.append(crossed.interaction(cells))
        paired.add_holm_of([(term, term) for term in terms])
        for term, table in zip(terms, tables, strict=True):
            if term["p_holm"] < self.plan["alpha"]:
                term["cells"] = [self.estimate(table[cell]) for cell in table.columns]
        return terms

    def measure(self, results: Json, measure: str) -> Json:
        classes = [row(result, measure) for result in results["classes"]]
        return {
            "overall": self.estimate(self.trials.groupby("participant")[measure].mean()),
            "contrasts": [{"overall": row(results["overall"], measure), "classes": classes}],
            "factors": self.effects(measure),
            "anova": self.anova(measure),
        }

    def means(self, measure: str, *parts: Json) -> pd.Series:
        """Each participant's mean of a measure or rating, where all `parts` hold."""
        rows = self.trials
        if measure not in rows:
            rows = self.answers[self.answers.question == measure]
            rows = rows.assign(**{measure: rows.value.astype(float)})
        for column, level in (item for part in parts for item in part.items()):
            rows = rows[rows[column] == level]
        return rows.groupby("participant")[measure].mean()

    def finding(self, *sides: tuple[pd.Series, pd.Series]) -> Json:
        parts = [
            {"difference": self.estimate(gaps), "test": paired.wilcoxon(gaps, self.zero_method)}
            for gaps in (paired.difference(a, b) for a, b in sides)
        ]
        paired.add_holm(parts, "test")
        return {"parts": parts}

    def replication(self) -> list[Json]:
        def step(measure: str, column: str, a: Any, b: Any, *where: Json) -> Any:
            return tuple(self.means(measure, {column: level}, *where) for level in [a, b])

        def growth(column: str, *levels: Any) -> Json:
            def lead(labels: Json, level: Any) -> pd.Series:
                slow, fast = step("time", "leader", "or", "sl", labels, {column: level})
                return slow - fast

            return self.finding(*((lead(own, levels[0]), lead(own, levels[1])) for own in kinds))

        def rated(question: str) -> Json:
            return self.finding(*(step(question, "leader", "or", "sl", own) for own in kinds))

        kinds, accuracy = [UNIFORM, NONUNIFORM], self.means("accuracy")
        spread = [step("time", "distribution", *pair) for pair in [("uo", "u"), ("o", "uo")]]
        looks = [step("aesthetics", "labels", "nonuniform", "uniform", own) for own in [SL, OR]]
        return [
            self.finding(step("accuracy", "leader", "or", "sl")),
            self.finding((accuracy, accuracy * 0 + 0.95)),
            self.finding(
                step("accuracy", "distribution", "o", "u", UNIFORM, SL),
                step("accuracy", "n", 20, 10, UNIFORM, SL),
                step("accuracy", "n", 15, 10, UNIFORM, OR),
            ),
            self.finding(step("time", "leader", "or", "sl")),
            {},
            self.finding(*spread),
            self.finding(step("time", "n", 15, 10), step("time", "n", 20, 15)),
            growth("distribution", "o", "u"),
            growth("n", 20, 10),
            self.finding(step("time", "task", "label", "feature")),
            rated("confidence"),
            rated("aesthetics"),
            self.finding(*looks),
            rated("preference"),
        ]

    def results(self) -> Json:
        results = super().results()
        measures = {"h1": "accuracy", "h2": "time"}
        hypotheses = {key: self.hypothesis(results["overall"], m) for key, m in measures.items()}
        found = {
            "hypotheses": hypotheses,
            "sensitivity": self.sensitivity(hypotheses),
            "sets": [{"measures": [self.measure(results, m) for m in measures.values()]}],
            "replication": self.replication(),
        }
        for result in [results["overall"], *results["classes"]]:
            del result["seconds"]["wilcoxon"]
        return results | found
