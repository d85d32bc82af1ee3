"""Set the tables and PDF figures of reports in a two-column article, and fail if any does not fit.

    python benchmarks/analysis/check_paper.py REPORT_FOLDER... [--keep FOLDER]

Needs pdflatex. The page is A4, whose columns are the narrowest of the class `article`.
"""

import argparse
import re
import subprocess
import sys
import tempfile
from pathlib import Path

FAULT = re.compile(r"^!.*|^Overfull.*|.*Float too large.*|^Missing character.*", re.MULTILINE)


def faults(folder: Path, name: str, packages: str, body: list[str]) -> list[str]:
    """Compile a document, and give LaTeX's errors and complaints about room."""
    lines = [r"\documentclass[twocolumn,a4paper]{article}", rf"\usepackage{{{packages}}}"]
    lines += [r"\begin{document}", "Text.", *body, r"\end{document}"]
    (folder / f"{name}.tex").write_text("\n".join(lines), encoding="utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", f"{name}.tex"]
    for _ in range(2):
        subprocess.run(command, cwd=folder, capture_output=True, check=False)
    return FAULT.findall((folder / f"{name}.log").read_text(encoding="utf-8", errors="replace"))


def figure(path: Path) -> str:
    """Give a float as wide as a column or, for a figure made for two, as the page."""
    name = "figure" if b"/MediaBox [0 0 240 " in path.read_bytes() else "figure*"
    return rf"\begin{{{name}}}\includegraphics[width=\linewidth]{{{path}}}\end{{{name}}}"


def check(report: Path, folder: Path) -> bool:
    """Print what is wrong with one report, and tell whether nothing is."""
    tables = sorted(report.resolve().glob("tables/*.tex"))
    figures = sorted(report.resolve().glob("figures/*.pdf"))
    inputs = [rf"\input{{{path}}}" for path in tables]
    graphics = [figure(path) for path in figures]
    # Without graphicx a table cannot shrink, so it must fit as it is.
    found = faults(folder, f"{report.name}-tables", "booktabs", inputs)
    found += faults(folder, f"{report.name}-figures", "graphicx", graphics)
    print(f"{report}: {len(tables)} tables, {len(figures)} figures, {len(found)} faults")
    for fault in found:
        print(f"  {fault}")
    return bool(tables) and not found


def main() -> None:
    """Check each report that is named."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("reports", type=Path, nargs="+")
    parser.add_argument("--keep", type=Path, help="an existing folder for the documents")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        passed = [check(report, arguments.keep or Path(scratch)) for report in arguments.reports]
    sys.exit(0 if all(passed) else 1)


if __name__ == "__main__":
    main()
