"""Builds `orbital-stimuli` and runs it as a user would."""

import json
import os
import platform
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

DISTRIBUTIONS = ["u", "uo", "o"]
LEADERS = ["sl", "or"]
NO_LABELING = 3

Line = dict[str, Any]


@dataclass
class Result:
    status: str
    length: float | None
    bound: float | None
    ms: float
    mebibytes: float

    @property
    def proven(self) -> bool:
        return self.status in {"optimal", "infeasible"}


@dataclass
class Engine:
    program: str
    folder: Path

    def write(self, name: str, *words: str | Path) -> Path:
        path = self.folder / name
        with path.open("wb") as file:
            subprocess.run([self.program, *words], check=True, stdout=file)
        return path

    def generate(self, n: int, distribution: str, seed: int, labels: str = "nonuniform") -> Path:
        flags = [f"--n={n}", f"--distribution={distribution}", f"--labels={labels}"]
        return self.write(f"{distribution}_{n}_{seed}.json", "generate", *flags, f"--seed={seed}")

    def instances(self, n: int, seeds: int, labels: str = "nonuniform") -> list[Path]:
        """The seeds from 1 on, in each distribution."""
        return [self.generate(n, d, 1 + k, labels) for d in DISTRIBUTIONS for k in range(seeds)]

    def model(self, instance: Path, leader: str, *flags: str) -> Path:
        return self.write("model.lp", "model", instance, f"--leader={leader}", *flags)

    def lines(self, files: list[Path], leader: str, *flags: str) -> list[Line]:
        """What `solve --with-instance` prints for the files."""
        command = [self.program, "solve", *map(str, files), f"--leader={leader}", "--with-instance"]
        done = subprocess.run([*command, *flags], capture_output=True, check=False)
        if done.returncode not in {0, NO_LABELING}:
            sys.exit(done.stderr.decode())
        return [json.loads(line) for line in done.stdout.splitlines()]

    def solve(self, instance: Path, leader: str, *flags: str) -> Result:
        """Solves exactly, in a process of its own so that the peak memory is this instance's."""
        command = [self.program, "solve", str(instance), f"--leader={leader}", "--method=exact"]
        pipe = subprocess.PIPE
        with subprocess.Popen([*command, *flags], stdout=pipe, stderr=pipe) as process:
            output, errors = (s.read() if s else b"" for s in [process.stdout, process.stderr])
            _, status, usage = os.wait4(process.pid, 0)
        if os.waitstatus_to_exitcode(status) not in {0, NO_LABELING}:
            sys.exit(errors.decode())
        line = json.loads(output)
        peak = usage.ru_maxrss / (2**20 if platform.system() == "Darwin" else 2**10)
        fields = [line[key] for key in ["status", "total_length", "lower_bound", "solve_ms"]]
        return Result(fields[0], fields[1], fields[2], fields[3], peak)


@contextmanager
def built() -> Iterator[Engine]:
    command = "cargo build --release -p orbital-stimuli --message-format=json-render-diagnostics"
    here = Path(__file__).resolve().parent
    messages = subprocess.run(command.split(), cwd=here, check=True, stdout=subprocess.PIPE)
    artifacts = [json.loads(line).get("executable") for line in messages.stdout.splitlines()]
    print(f"{os.cpu_count()} cores, load average {os.getloadavg()[0]:.1f}\n")
    with TemporaryDirectory() as folder:
        yield Engine(next(filter(None, artifacts)), Path(folder))
