#!/usr/bin/env python3
"""Tries `ulcz code --max-cost` from the least limit that has a code to the last that changes it.

    benches/caps.py ULCZ FILE...

For each file's bytes it takes up to eight evenly spaced limits, and compares the CPU time with that of no limit.
"""
import json
import re
import statistics
import subprocess
import sys
from typing import NamedTuple

from gaps import children_seconds

ALPHABETS = [
    "binary", "telegraph", "rll:2,7", "morse", "one-ended", "costs:3,5,7", "costs:560,1690", "costs:37,113,271",
]
LIMITS = 8


class Run(NamedTuple):
    is_proved: bool
    gap: float
    longest: int
    milliseconds: float


def run(command: list[str]) -> Run:
    start = children_seconds()
    code = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    longest = max(word["cost"] for word in code["codewords"])
    return Run(code["optimal"], code["cost"] / code["lower_bound"] - 1, longest, 1e3 * (children_seconds() - start))


def least_limit(command: list[str]) -> int:
    refusal = subprocess.run([*command, "--max-cost", "0"], capture_output=True, text=True).stderr
    return int(re.findall(r"\d+", refusal)[-1])


def main(ulcz: str, paths: list[str]) -> None:
    print("| Alphabet | Proved | Largest gap | Median, ms | With no limit | Slowest, ms | With no limit |")
    print("|---" * 7 + "|")
    for alphabet in ALPHABETS:
        free, capped = [], []
        for path in paths:
            command = [ulcz, "code", "--sample", path, "-a", alphabet, "--format", "json"]
            free.append(run(command))
            limits = range(least_limit(command), free[-1].longest)
            chosen = {limits[step * (len(limits) - 1) // (LIMITS - 1)] for step in range(LIMITS) if limits}
            capped += [run([*command, "--max-cost", str(limit)]) for limit in chosen]
        gap = max(it.gap for it in capped)
        spans = [[it.milliseconds for it in runs] for runs in (capped, free)]
        times = [f"{ms:.0f}" for ms in [*map(statistics.median, spans), *map(max, spans)]]
        proved = f"{sum(it.is_proved for it in capped)} of {len(capped)}"
        print(f"| `{alphabet}` | {proved} | {f'{gap:.4%}' if gap else ''} | {' | '.join(times)} |", flush=True)


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    main(sys.argv[1], sys.argv[2:])
