"""Tests that SciPy lacks, in NumPy: a two-way interaction, and a contrast over items too."""

from typing import Any

import numpy as np
import pandas as pd
from scipy import linalg, stats

from paired import Json


def interaction(cells: Any) -> Json:
    """The interaction in an array of subjects by levels by levels, with Greenhouse-Geisser."""
    subjects, first, second = cells.shape
    contrasts = np.kron(linalg.helmert(first), linalg.helmert(second))
    flat = cells.reshape(subjects, -1)
    scores = flat @ contrasts.T
    spread = np.atleast_2d(np.cov(scores.T))
    effect, df = subjects * (scores.mean(axis=0) ** 2).sum(), len(contrasts)
    epsilon = np.trace(spread) ** 2 / (df * (spread**2).sum())
    f, dfs = effect / np.trace(spread), [epsilon * df, epsilon * df * (subjects - 1)]
    noise = ((flat - flat.mean(axis=0)) ** 2).sum()
    return {"f": f, "df": dfs, "p": stats.f.sf(f, *dfs), "ges": effect / (effect + noise)}


def variances(table: pd.DataFrame) -> Any:
    """Of the mean of subjects by items: its variance over each, and the noise in both."""
    subjects, items = table.shape
    by_subject, by_item = table.mean(axis=1), table.mean(axis=0)
    misses = table.sub(by_subject, axis=0) - by_item + by_item.mean()
    df = table.count().sum() - subjects - items + 1
    noise = (misses**2).sum().sum() / df / table.count().sum()
    return np.array([[by_item.var() / items, items - 1], [noise, df]])


def over_items(a: pd.DataFrame, b: pd.DataFrame) -> Json:
    """The textbook quasi-F for two tables of subjects by items. It takes gaps only roughly."""
    gaps = a.mean(axis=1) - b.mean(axis=1)
    tables = [a - b] if a.columns.equals(b.columns) else [a, b]
    items, noise = np.stack([variances(table) for table in tables], axis=1)
    parts = [(gaps.var() / len(gaps), len(gaps) - 1)]
    if items[:, 0].sum() > noise[:, 0].sum():
        parts += [*items, *((-value, df) for value, df in noise)]
    variance = sum(value for value, _ in parts)
    df = variance**2 / sum(value**2 / df for value, df in parts)
    return {
        "ci": list(stats.t.interval(0.95, df, gaps.mean(), np.sqrt(variance))),
        "p": 2 * stats.t.sf(abs(gaps.mean()) / np.sqrt(variance), df),
    }
