"""The peer's results in the paper's terms: classes, ratings and data quality."""

import json
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

import paired
from paired import Json

LEADERS = ["sl", "or"]
FACTORS = {"distribution": "distributions", "n": "sizes", "task": "tasks"}


class Released:
    def __init__(self, export: Path) -> None:
        def table(name: str) -> pd.DataFrame:
            return pd.read_csv(next(export.glob(f"data/*_table-{name}_data.csv")))

        self.study = json.loads((export / "study.json").read_text("utf-8"))
        self.design, self.plan = self.study["design"], self.study["analysis"]
        self.zero_method = self.plan["zero_method"]
        self.random = np.random.default_rng(1)
        people = table("participants").query("status == 'finished' and excluded == 0")
        trials, answers = table("trials"), table("questionnaire")
        trials = trials[trials.participant.isin(people.participant)]
        self.answers = answers[answers.participant.isin(people.participant)]

        trials = trials.sort_values("trial")
        own = trials.groupby("participant")
        timed = trials.rt_ms.where((trials.correct == 1) | (not self.plan["correct_only"]))
        trials = trials.assign(
            accuracy=trials.correct,
            time=timed / own.rt_ms.transform("median"),
            seconds=timed / 1000,
            log_time=np.log(timed / 1000),
            first_leader=own.leader.transform("first"),
            second_half=trials.trial > own.trial.transform("max") // 2,
        )
        flags = [f"flag_{flag}" for flag in self.study["exclusion"]["drop_flags"]]
        self.all_trials, self.trials = trials, trials[~trials[flags].any(axis=1)]
        self.variants = list(product(self.design["labels"], LEADERS))
        self.factors = {
            column: self.design[key] for column, key in FACTORS.items() if len(self.design[key]) > 1
        }

    def estimate(self, values: Any) -> Json:
        values = np.asarray(values, dtype=float)
        values = values[~np.isnan(values)]
        result: Json = {"n": len(values), "mean": values.mean()}
        if np.ptp(values) > 0:
            result["ci"] = list(
                stats.bootstrap(
                    (values,),
                    np.mean,
                    n_resamples=self.plan["bootstrap_draws"],
                    batch=2000,
                    method=self.plan["interval"],
                    rng=self.random,
                ).confidence_interval
            )
        return result

    def contrast(self, trials: pd.DataFrame) -> Json:
        means = wide(trials, "leader")
        result: Json = {}
        for measure in ["accuracy", "time", "seconds"]:
            gaps = paired.difference(means[measure, "or"], means[measure, "sl"])
            result[measure] = {key: self.estimate(means[measure, key]) for key in LEADERS}
            result[measure]["difference"] = self.estimate(gaps)
            result[measure]["wilcoxon"] = paired.wilcoxon(gaps, self.zero_method)
            if measure == "accuracy" and np.ptp(gaps) > 0:
                result["equivalence"] = self.equivalence(gaps)
        return result

    def equivalence(self, gaps: Any) -> Json:
        margin = self.plan["equivalence_margin"]
        above = stats.ttest_1samp(gaps, -margin, alternative="greater")
        below = stats.ttest_1samp(gaps, margin, alternative="less")
        nearer = max(above, below, key=lambda test: test.pvalue)
        return {"p": nearer.pvalue, "statistic": nearer.statistic}

    def classes(self) -> list[Json]:
        results, family = [], []
        for labels in self.design["labels"]:
            trials = self.trials[self.trials.labels == labels]
            own = [
                self.contrast(trials[trials[column] == level])
                for column, levels in self.factors.items()
                for level in levels
            ]
            results += [self.contrast(trials), *own]
            family += own
        for measure in ["accuracy", "time"]:
            paired.add_holm([result[measure] for result in family], "wilcoxon")
        return results

    def shown(self, labels: str, leader: str) -> pd.DataFrame:
        return self.trials[(self.trials.labels == labels) & (self.trials.leader == leader)]

    def pairs(self, table: pd.DataFrame) -> list[Json]:
        tests = paired.pairs(table, self.zero_method)
        for pair, gaps in zip(tests, paired.pair_differences(table), strict=True):
            pair["difference"], pair["test"] = self.estimate(gaps), pair["wilcoxon"]
        return tests

    def between_classes(self) -> list[Json]:
        results = []
        for measure, variant, (column, levels) in product(
            ["accuracy", "time"], self.variants, self.factors.items()
        ):
            means = wide(self.shown(*variant), column)
            table = means[measure][levels].dropna()
            result: Json = {
                "omnibus": paired.omnibus(table, self.zero_method),
                "pairs": [],
            }
            if result["omnibus"].get("p", 1) < self.plan["alpha"]:
                result["pairs"] = self.pairs(table)
                if measure == "time":
                    seconds = paired.pair_differences(means["seconds"][levels].dropna())
                    for pair, gaps in zip(result["pairs"], seconds, strict=True):
                        pair["seconds"] = self.estimate(gaps)
            results.append(result)
        for half in np.array_split(np.array(results), 2):
            paired.add_holm(list(half), "omnibus")
        return results

    def quality(self) -> Json:
        groups = []
        for leader in LEADERS:
            means = wide(self.trials[self.trials.first_leader == leader], "leader").time
            groups.append(paired.difference(means["or"], means["sl"]))
        blocks, halves = wide(self.trials, "block"), wide(self.trials, "second_half")
        learning = []
        for measure in ["accuracy", "time"]:
            gaps = paired.difference(halves[measure, True], halves[measure, False])
            learning.append(
                {
                    "first_half": self.estimate(halves[measure, False]),
                    "second_half": self.estimate(halves[measure, True]),
                    "difference": self.estimate(gaps),
                    "wilcoxon": paired.wilcoxon(gaps, self.zero_method),
                }
            )
        firsts = [{"time_difference": self.estimate(gaps)} for gaps in groups]
        order = paired.mann_whitney(*groups)
        paired.add_holm([*learning, {"wilcoxon": order}], "wilcoxon")
        return {
            "first_leaders": firsts,
            "first_levels": firsts,
            "order_effect": order,
            "blocks": [
                {key: self.estimate(blocks[key, block]) for key in ["accuracy", "time"]}
                for block in blocks.time.columns
            ],
            "learning": learning,
        }

    def question(self, question: Json) -> Json:
        if question["kind"] != "likert" or not question["per_variant"]:
            return {}
        answers = self.answers[self.answers.question == question["id"]]
        ratings = answers.pivot(index="participant", columns=["labels", "leader"], values="value")
        ratings = ratings[self.variants].astype(float)
        correlations: list[Json] = []
        for variant, measure in product(self.variants, ["accuracy", "time"]):
            means = self.shown(*variant).groupby("participant")[measure].mean()
            both = paired.rounded(pd.concat([ratings[variant], means], axis=1).dropna())
            correlations.append({"spearman": {}})
            if np.ptp(both, axis=0).all():
                test = stats.spearmanr(*both.T)
                correlations[-1]["spearman"] = {"rho": test.statistic, "p": test.pvalue}
        paired.add_holm(correlations, "spearman")
        return {
            "groups": [{"mean": self.estimate(ratings[key])} for key in self.variants],
            "comparison": {
                "omnibus": paired.omnibus(ratings.dropna(), self.zero_method),
                "pairs": self.pairs(ratings.dropna()),
            },
            "correlations": correlations,
        }

    def results(self) -> Json:
        questions = [self.question(question) for question in self.study["questions"]]
        paired.add_holm([found["comparison"] for found in questions if found], "omnibus")
        return {
            "flow": {"trials_analysed": len(self.trials)},
            "overall": self.contrast(self.trials),
            "classes": self.classes(),
            "between_classes": self.between_classes(),
            "quality": self.quality(),
            "questions": questions,
        }


def wide(trials: pd.DataFrame, column: str) -> pd.DataFrame:
    """Each participant's means: a column for each measure and level of `column`."""
    return trials.pivot_table(["accuracy", "time", "seconds"], "participant", column)
