#!/usr/bin/env python3
"""Times the whole ulcz process against lz4 and gzip, and watches its memory.

    benches/process.py ULCZ ENGLISH_TEXT OTHER_UTF8_TEXT

Needs lz4, gzip, GNU time and 8 GiB of temporary space.
"""
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

MIB = 1 << 20
Command = Sequence[str | Path]


def race(rounds: int, *commands: Command) -> list[float]:
    """Each command's median time. They take turns, so that noise falls on all alike."""
    times: list[list[float]] = [[] for _ in commands]
    for _ in range(rounds):
        for command, seconds in zip(commands, times, strict=True):
            start = time.perf_counter()
            subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
            seconds.append(time.perf_counter() - start)
    return [statistics.median(seconds) for seconds in times]


def save(command: Command, path: Path) -> Path:
    with path.open("wb") as file:
        subprocess.run(command, stdout=file, check=True)
    return path


def repeated(piece: bytes, size: int, path: Path) -> Path:
    with path.open("wb") as file:
        for start in range(0, size, len(piece)):
            file.write(piece[: size - start])
    return path


def against(ulcz: Path, peer: str, source: Path, options: str, rounds: int = 5) -> None:
    """Both directions, against `peer -1` and `peer -d`."""
    alphabet, *rest = options.split()
    ours: Command = [ulcz, "compress", "-qc", source, "-a", alphabet, *rest]
    theirs: Command = [peer, "-1", "-c", source]
    packed, peer_packed = save(ours, source.with_name("ours")), save(theirs, source.with_name("theirs"))
    times = race(rounds, ours, theirs, [ulcz, "decompress", "-c", packed, "-a", alphabet], [peer, "-dc", peer_packed])
    speeds = [source.stat().st_size / seconds / 1e6 for seconds in times]
    line = (f"{source.name:<7} {options:<42} write {speeds[0]:6.1f} MB/s, {speeds[0] / speeds[1]:5.2f} of {peer} -1;"
            f" read {speeds[2]:6.1f} MB/s, {speeds[2] / speeds[3]:5.2f} of {peer} -d")
    if "letters" in rest:
        text = packed.read_bytes()
        letters = text.count(b"1") if alphabet.startswith("rll") else len(text)
        line += f"; {letters / times[0] / 1e6:.0f} and {letters / times[2] / 1e6:.0f} million letters/s"
    print(line, flush=True)


def time_and_memory(command: Command, piped: Path | None = None) -> str:
    feeder = subprocess.Popen(["cat", piped], stdout=subprocess.PIPE) if piped else None
    done = subprocess.run(["time", "-f", "%e %M", *command], stdin=feeder.stdout if feeder else None,
                          stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, check=True)
    if feeder:
        feeder.wait()
    seconds, kibibytes = done.stderr.split()
    return f"{float(seconds):.2f} s, {int(kibibytes) // 1024} MiB"


def growth(ulcz: Path, source: Path) -> None:
    packed = save([ulcz, "compress", "-qc", source], source.with_name("ours"))
    for verb, path in (("compress", source), ("decompress", packed)):
        print(f"{source.stat().st_size // MIB:>5} MiB {verb:<10}",
              "file", time_and_memory([ulcz, verb, "-qc", path]),
              " pipe", time_and_memory([ulcz, verb, "-q"], path), flush=True)


def main(ulcz: Path, english: bytes, other: bytes, scratch: Path) -> None:
    against(ulcz, "lz4", repeated(english, 256 * MIB, scratch / "english"), "telegraph")
    text = repeated(english, 32 * MIB, scratch / "english")
    noise = repeated(random.Random(1).randbytes(32 * MIB), 32 * MIB, scratch / "noise")
    for source in (text, noise):
        against(ulcz, "gzip", source, "telegraph --method raw")
        against(ulcz, "gzip", source, "telegraph --method raw --format letters")
    for alphabet in ("shannon", "forbid:101", "dc:3,5", "dc:10"):
        against(ulcz, "gzip", noise, f"{alphabet} --method raw --format letters")
    against(ulcz, "gzip", repeated(other, 32 * MIB, scratch / "other"), "telegraph --symbols utf8")
    for alphabet in ("telegraph", "rll:2,7", "morse", "dna:3", "json"):
        against(ulcz, "gzip", text, f"{alphabet} --format letters")
    against(ulcz, "gzip", repeated(english, 100, scratch / "tiny"), "telegraph", rounds=501)
    for size in (256, 2560):
        growth(ulcz, repeated(english, size * MIB, scratch / "long"))
    for method in ("ans", "lzma", "ppmd", "best"):
        print(f"32 MiB of noise through a pipe, {method}:",
              time_and_memory([ulcz, "compress", "-q", "--method", method], noise), flush=True)


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as directory:
        program, english_text, other_text = map(Path, sys.argv[1:])
        main(program.resolve(), english_text.read_bytes(), other_text.read_bytes(), Path(directory))
