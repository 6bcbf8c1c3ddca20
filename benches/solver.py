#!/usr/bin/env python3
"""Compares the CPU time of the whole `ulcz stats` process with that of an exact solver's search alone.

    benches/solver.py ULCZ SOLVER.py FILE...

SOLVER.py defines optimum(weights: list[int], costs: list[int]) -> int.
"""
import json
import resource
import runpy
import statistics
import subprocess
import sys
import time
from collections import Counter
from collections.abc import Callable
from pathlib import Path

ALPHABETS = {
    "telegraph": [1, 2],
    "costs:1,3": [1, 3],
    "costs:1,1,2": [1, 1, 2],
    "costs:1,2,3,4": [1, 2, 3, 4],
    "rll:1,3": [2, 3, 4],
    "rll:2,7": list(range(3, 9)),
    "rll:2,10": list(range(3, 12)),
    "one-ended": list(range(1, 257)),
}
Solver = Callable[[list[int], list[int]], int]


def cpu_seconds() -> float:
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def stats(ulcz: str, path: Path, alphabet: str, builder: str) -> tuple[dict[str, float], float]:
    start = cpu_seconds()
    command = [ulcz, "stats", str(path), "--json", "-a", alphabet, "--builder", builder]
    printed = subprocess.run(command, capture_output=True, check=True).stdout
    return json.loads(printed), cpu_seconds() - start


def main(ulcz: str, optimum: Solver, paths: list[Path]) -> None:
    optimum([2, 1, 1], [1, 2])  # Its imports are not timed.
    times: list[tuple[float, float]] = []
    for alphabet, costs in ALPHABETS.items():
        excesses = []
        for path in paths:
            weights = list(Counter(path.read_bytes()).values())
            start = cpu_seconds()
            expected = optimum(weights, costs)
            theirs = cpu_seconds() - start
            report, ours = stats(ulcz, path, alphabet, "optimal")
            if report["cost"] != expected or not report["optimal"]:
                sys.exit(f"{path} over {alphabet}: {report['cost']}, but the solver finds {expected}")
            times.append((ours, theirs))
            excesses.append(stats(ulcz, path, alphabet, "golin-li")[0]["cost"] / expected - 1)
        print(f"{alphabet:<14} golin-li costs a median {statistics.median(excesses):.1%} more than the optimum")
    for name, seconds in zip(("ulcz", "solver"), zip(*times, strict=True), strict=True):
        print(f"{name:<6} median {1e3 * statistics.median(seconds):.1f} ms, most {1e3 * max(seconds):.1f} ms")
    print(f"{len(times)} cases agree; median ratio {statistics.median(b / a for a, b in times):.0f}")


if __name__ == "__main__":
    if len(sys.argv) < 4:
        sys.exit(__doc__)
    main(sys.argv[1], runpy.run_path(sys.argv[2])["optimum"], [Path(name) for name in sys.argv[3:]])
