#!/usr/bin/env python3
"""How often `ulcz stats` proves its code, how far the rest are from their bound, and the CPU time.

    benches/gaps.py ULCZ FILE...
"""
import json
import resource
import statistics
import subprocess
import sys
from typing import NamedTuple

ALPHABETS = [
    "telegraph", "rll:2,7", "morse", "costs:3,5,7", "costs:1,1.41421356", "costs:1,3.14159",
    "costs:560,1690", "costs:1120,2250", "costs:0.37,1.13,2.71", "costs:1,1000",
]


class Run(NamedTuple):
    is_proved: bool
    gap: float
    milliseconds: float


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run(ulcz: str, path: str, alphabet: str) -> Run:
    start = children_seconds()
    command = [ulcz, "stats", path, "--json", "-a", alphabet]
    report = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    return Run(report["optimal"], report["cost"] / report["lower_bound"] - 1, 1e3 * (children_seconds() - start))


def main(ulcz: str, paths: list[str]) -> None:
    print(f"| Alphabet | Proved, of {len(paths)} | Largest gap | Median, ms | Slowest, ms |\n|---|---|---|---|---|")
    for alphabet in ALPHABETS:
        proved, gaps, times = zip(*(run(ulcz, path, alphabet) for path in paths), strict=True)
        gap = "" if all(proved) else f"{max(gaps):.6%}"
        median = statistics.median(times)
        print(f"| `{alphabet}` | {sum(proved)} | {gap} | {median:.0f} | {max(times):.0f} |", flush=True)


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    main(sys.argv[1], sys.argv[2:])
