"""The rate and the memory of `sage-skolem batch` on random cases of orders 2 to 10."""

from __future__ import annotations

import argparse
import json
import random
import subprocess
import sys
import tempfile
import time
from collections import Counter, defaultdict
from collections.abc import Sequence
from pathlib import Path

import psutil


def write_cases(path: Path, count: int) -> None:
    """Coefficients and initial values from -9 to 9; a shorter file begins a longer one."""
    rng = random.Random(2026)
    with path.open("w") as file:
        for i in range(count):
            order = rng.randint(2, 10)
            values = rng.choices(range(-9, 10), k=2 * order)
            values[order - 1] = values[order - 1] or 1
            case = {"name": i, "coefficients": values[:order], "initial": values[order:]}
            print(json.dumps(case), file=file)


def measure(folder: Path, count: int, jobs: int) -> tuple[float, float, int, int, Counter[str]]:
    """Seconds in all and from the first result on, peak bytes of parent and worker, statuses."""
    cases, results = folder / "cases.jsonl", folder / f"results-{count}-{jobs}.jsonl"
    write_cases(cases, count)
    command = ["batch", cases, "--output", results, "--jobs", str(jobs), "--timeout", "10"]
    started, parent, worker = time.perf_counter(), 0, 0
    process = psutil.Popen([sys.executable, "-m", "sage_skolem", *command], stderr=subprocess.PIPE)
    first = started
    while True:
        if not (results.exists() and results.stat().st_size):
            first = time.perf_counter()
        try:
            parent = max(parent, process.memory_info().rss)
            worker = max([worker, *(child.memory_info().rss for child in process.children())])
        except psutil.NoSuchProcess:
            pass
        try:
            errors = process.communicate(timeout=0.2)[1]
            break
        except subprocess.TimeoutExpired:
            continue
    seconds = time.perf_counter() - started
    if process.returncode not in (0, 3):
        raise RuntimeError(errors.decode())
    with results.open() as file:
        statuses = Counter(json.loads(line)["status"] for line in file)
    if statuses.total() != count:
        raise RuntimeError(f"{count} cases gave {statuses.total()} results")
    return seconds, started + seconds - first, parent, worker, statuses


def main(argv: Sequence[str] = ()) -> None:
    """Print the table: one and two workers, each the median of three runs, and the long file."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=10_000, help="rows for the rates")
    parser.add_argument("--long", type=int, default=100_000, help="rows for memory; 0 to skip")
    options = parser.parse_args(argv)
    runs = [(options.rows, 1), (options.rows, 2)] * 3 + [(options.long, 2)] * bool(options.long)
    print("   rows  jobs  seconds  rows/s  speed-up  parent MB  worker MB  undecided")
    measured = defaultdict(list)
    for count, jobs in runs:
        with tempfile.TemporaryDirectory() as folder:
            measured[count, jobs].append(measure(Path(folder), count, jobs))
    rates = []
    for (count, jobs), results in measured.items():
        middle = sorted(results, key=lambda result: result[1])[len(results) // 2]
        seconds, working, parent, worker, statuses = middle
        rates.append(count / working)
        print(
            f"{count:7} {jobs:5} {seconds:8.1f} {rates[-1]:7.0f} {rates[-1] / rates[0]:9.2f} "
            f"{parent / 1e6:10.0f} {worker / 1e6:10.0f} {statuses['undecided']:10}"
        )


if __name__ == "__main__":
    main(sys.argv[1:])
