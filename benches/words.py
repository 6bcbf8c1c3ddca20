#!/usr/bin/env python3
"""Encodes and decodes a text's words with ulcz.Code, dahuffman and bitarray, and compares their CPU time.

    benches/words.py TEXT

Needs `pip install . dahuffman bitarray`.
"""
import statistics
import sys
import time
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

from bitarray import bitarray, decodetree
from bitarray.util import huffman_code
from dahuffman import HuffmanCodec

import ulcz

ROUNDS = 15


class Coder(NamedTuple):
    encode: Callable[[list[str]], Any]
    decode: Callable[[Any], list[str]]


def coders(counts: Counter[str]) -> dict[str, Coder]:
    codec, table = HuffmanCodec.from_frequencies(counts, concat=list), huffman_code(dict(counts))
    tree = decodetree(table)

    def to_bits(words: list[str]) -> bitarray:
        bits = bitarray()
        bits.encode(table, words)
        return bits

    codes = {f"ulcz, {name}": ulcz.Code(counts, alphabet=name) for name in ("binary", "telegraph", "morse")}
    return {
        "dahuffman": Coder(lambda words: codec.encode(words), lambda data: codec.decode(data)),
        "bitarray": Coder(to_bits, lambda bits: list(bits.decode(tree))),
        **{name: Coder(code.encode, code.decode) for name, code in codes.items()},
    }


def main(words: list[str]) -> None:
    counts = Counter(words)
    contestants = coders(counts)
    times: dict[str, list[tuple[float, float]]] = {name: [] for name in contestants}
    # They take turns, so that noise falls on all alike.
    for _ in range(ROUNDS):
        for name, coder in contestants.items():
            start = time.process_time()
            encoded = coder.encode(words)
            middle = time.process_time()
            decoded = coder.decode(encoded)
            times[name].append((middle - start, time.process_time() - middle))
            if decoded != words:
                sys.exit(f"{name} did not give the words back")
            del encoded, decoded

    medians = {name: [statistics.median(pair[way] for pair in times[name]) for way in (0, 1)] for name in times}
    print(f"{len(words)} words, {len(counts)} different. Millions of words a second, and times dahuffman:")
    for name, seconds in medians.items():
        pairs = zip(seconds, medians["dahuffman"], strict=True)
        cells = [f"{len(words) / own / 1e6:5.1f} ({base / own:4.1f})" for own, base in pairs]
        print(f"{name:<16} encode {cells[0]}  decode {cells[1]}")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]).read_text("latin-1").split())
