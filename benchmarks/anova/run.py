"""Times a mixed ANOVA beside R's afex, checks that they agree, and scales it up.

FILE is afex's data set fhch2010 as CSV. This writes it:
    Rscript -e 'data(fhch2010, package = "afex"); write.csv(fhch2010, "fhch2010.csv")'
It needs R with afex, and Linux or macOS.
"""

import argparse
import csv
import json
import resource
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median
from typing import NamedTuple

HERE = Path(__file__).resolve().parent
ROUNDS = 5
DESIGN = (
    "--subject id --factor stimulus --factor length --between task "
    "--value rt --log --where correct=TRUE --json"
)
# afex gives no intervals, and these are the fewest resamples that `compare` takes.
ANOVA_ONLY = ["--draws", "100"]


class Run(NamedTuple):
    seconds: float
    output: str


def run(*command: str | Path) -> Run:
    """Measures processor time, which other work on the machine disturbs least."""

    def spent() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    before = spent()
    done = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True)
    return Run(spent() - before, done.stdout)


def compare(program: Path, file: Path, options: list[str]) -> Run:
    runs = sorted(run(program, "compare", file, *DESIGN.split(), *options) for _ in range(3))
    return runs[1]


def largest_difference(ours: str, theirs: str) -> float:
    rows = {name: values for name, *values in map(str.split, theirs.splitlines()[1:])}
    terms = json.loads(ours)["anova"]
    if [term["term"] for term in terms] != list(rows):
        sys.exit("the terms differ")
    return max(
        abs(float(own) / float(other) - 1)
        for term in terms
        for own, other in zip(
            [term["f"], *term["df"], term["p"], term["ges"]], rows[term["term"]], strict=True
        )
    )


def side_by_side(program: Path, file: Path) -> None:
    times: dict[str, list[float]] = {}
    for _ in range(ROUNDS):
        ours, peer = compare(program, file, ANOVA_ONLY), run("Rscript", HERE / "peer.R", file)
        first, again = map(float, peer.output.split()[:2])
        for name, seconds in {
            "compare, 100 resamples": ours.seconds,
            "compare, 10,000 resamples": compare(program, file, []).seconds,
            "afex, whole process": peer.seconds - again,
            "afex, once it is loaded": first,
            "afex, a second time": again,
        }.items():
            times.setdefault(name, []).append(seconds)
    least, usual, *_ = (median(seconds) for seconds in times.values())
    print(f"{'':26}  Processor ms  Times the first  Times the second")
    for name, seconds in ((name, median(own)) for name, own in times.items()):
        print(
            f"{name:26}  {1000 * seconds:12.1f}  {seconds / least:15.1f}  {seconds / usual:16.1f}"
        )
    difference = largest_difference(ours.output, peer.output)
    print(f"F, df, p and ges differ by at most {difference:.0e} relative.")
    if difference > 1e-6:
        sys.exit("the results differ")


def multiplied(file: Path, copies: int, folder: Path) -> Path:
    """The same rows again and again, each time for other subjects."""
    with file.open(newline="", encoding="utf-8") as source:
        rows = list(csv.DictReader(source))
    path = folder / f"{copies}.csv"
    with path.open("w", newline="", encoding="utf-8") as target:
        writer = csv.DictWriter(target, list(rows[0]))
        writer.writeheader()
        for copy in range(copies):
            writer.writerows(row | {"id": f"{row['id']}-{copy}"} for row in rows)
    return path


def scale(program: Path, file: Path) -> None:
    print("\nCopies  Processor ms with 100 resamples, with 10,000, and with --item too")
    with tempfile.TemporaryDirectory() as folder:
        for copies in [1, 10, 100]:
            path = multiplied(file, copies, Path(folder))
            runs = (compare(program, path, own) for own in [ANOVA_ONLY, [], ["--item", "item"]])
            print(f"{copies:6}", *(f"{1000 * own.seconds:9.1f}" for own in runs))


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("file", type=Path, metavar="FILE")
    parser.add_argument("--program", type=Path, default="target/release/orbital-analysis")
    options = parser.parse_args()
    side_by_side(options.program, options.file)
    scale(options.program, options.file)


if __name__ == "__main__":
    main()
