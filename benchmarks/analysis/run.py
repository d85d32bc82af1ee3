"""Times the report beside SciPy and pandas, checks that they agree, and scales it up.

Usage: python benchmarks/analysis/run.py    (needs requirements.txt, and Linux or macOS)

Times are processor time.
"""

import json
import os
import platform
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median
from typing import NamedTuple

import agreement

HERE = Path(__file__).resolve().parent
SIZES = [54, 540, 5400]
ROUNDS = 5


class Measurement(NamedTuple):
    seconds: float
    megabytes: float
    output: bytes


def measure(*command: str | Path) -> Measurement:
    # Idle BLAS threads spin, which would count against the peer.
    one_thread = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    with subprocess.Popen(command, stdout=subprocess.PIPE, env=one_thread) as process:
        output = process.stdout.read() if process.stdout else b""
        _, status, usage = os.wait4(process.pid, 0)
    seconds = usage.ru_utime + usage.ru_stime
    if status != 0:
        sys.exit(f"failed: {command}")
    unit = 1 if platform.system() == "Darwin" else 1024
    return Measurement(seconds, usage.ru_maxrss * unit / 1e6, output)


def build(folder: Path) -> None:
    """Builds the command and the simulator, and copies them into `folder`."""
    command = "cargo build --release -p orbital-analysis --bins --examples"
    messages = subprocess.run(
        [*command.split(), "--message-format=json-render-diagnostics"],
        cwd=HERE,
        check=True,
        stdout=subprocess.PIPE,
    )
    for line in messages.stdout.splitlines():
        if executable := json.loads(line).get("executable"):
            shutil.copy(executable, folder)


def report(folder: Path, participants: int) -> Measurement:
    export, out = folder / f"export{participants}", folder / f"report{participants}"
    if not export.exists():
        measure(folder / "simulated_export", export, "--participants", str(participants))
    return measure(folder / "orbital-analysis", "report", export, "--out", out)


def scale(folder: Path) -> None:
    print("Participants  Seconds  ms each  Peak MB")
    for participants in SIZES:
        runs = [report(folder, participants) for _ in range(ROUNDS)]
        seconds = median(run.seconds for run in runs)
        each, peak = 1000 * seconds / participants, max(run.megabytes for run in runs)
        print(f"{participants:12}  {seconds:7.3f}  {each:7.2f}  {peak:7.0f}")


def side_by_side(folder: Path) -> None:
    peer = [sys.executable, str(HERE / "peer.py"), str(folder / "export54")]
    rounds = [(report(folder, 54), measure(*peer)) for _ in range(ROUNDS)]
    ours = median(run.seconds for run, _ in rounds)
    whole = median(run.seconds for _, run in rounds)
    inner = median(json.loads(run.output)["seconds"] for _, run in rounds)
    print(f"\n54 participants, the whole report: {ours:.3f} s")
    print(f"SciPy and pandas, after imports:   {inner:.3f} s ({inner / ours:.0f} times as long)")
    print(f"SciPy and pandas, whole process:   {whole:.3f} s ({whole / ours:.0f} times as long)\n")
    results = json.loads((folder / "report54/results.json").read_text("utf-8"))
    agreement.check(results, json.loads(rounds[0][1].output)["results"])


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        build(folder)
        before = os.getloadavg()[0]
        print(f"Medians of {ROUNDS} runs on simulated exports, {os.cpu_count()} cores.\n")
        scale(folder)
        side_by_side(folder)
        print(f"\nLoad average: {before:.1f} before, {os.getloadavg()[0]:.1f} after")


if __name__ == "__main__":
    main()
