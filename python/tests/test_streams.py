import array
import io
import json
import pickle
import random
from importlib.metadata import requires, version

import numpy as np
import pytest

import ulcz


def test_the_package_has_its_version_and_no_dependencies():
    assert ulcz.__version__ == version("ulcz")
    assert not requires("ulcz")


@pytest.mark.parametrize("method", ["prefix", "raw", "ans", "lzma", "ppmd", "mix", "best"])
def test_letters_cost_what_stats_says(text, method):
    sent = ulcz.compress(text, alphabet="telegraph", method=method, format="letters")
    assert ulcz.decompress(sent, alphabet="telegraph") == ulcz.decompress(sent.decode(), alphabet="telegraph") == text
    cost = sent.count(b".") + 2 * sent.count(b"-")
    assert ulcz.stats(text, alphabet="telegraph", method=method)["total_cost"] == cost
    assert ulcz.stats(sent, alphabet="telegraph", received=True)["total_cost"] == cost


def test_stats_describes_a_ulc_file_as_it_is(text):
    report = ulcz.stats(ulcz.compress(text, alphabet="rll:2,7"), table=True, compare=True)
    assert (report["alphabet"], report["input_bytes"], report["optimal"]) == ("rll:2,7", len(text), True)
    assert len(report["table"]) == len(set(text))
    assert report["comparison"]["rows"][0]["cost"] == report["cost"]


def test_files_that_the_command_wrote_open(fixtures):
    expected = ulcz.decompress((fixtures / "golden/prefix-telegraph.ulc").read_bytes())
    assert expected == (fixtures / "log.txt").read_bytes()


@pytest.mark.parametrize(
    "buffer",
    [
        bytearray(b"abc"),
        memoryview(b"abcdef")[::2],
        array.array("h", [1, -2, 300]),
        np.arange(12.0).reshape(3, 4).T,
        np.zeros((0, 3)),
        b"",
    ],
)
def test_any_buffer_is_input(buffer):
    expected = memoryview(buffer).tobytes()
    assert ulcz.decompress(np.frombuffer(ulcz.compress(buffer), np.uint8)) == expected
    with ulcz.open(packed := io.BytesIO(), "wb") as file:
        assert file.write(buffer) == len(expected)
    assert ulcz.decompress(packed.getvalue()) == expected


def test_repair_is_in_percent(text):
    sent = bytearray(ulcz.compress(text[:300], alphabet="morse", repair=2, loss=10))
    del sent[100], sent[900]
    assert ulcz.decompress(sent, alphabet="morse", repair=2) == ulcz.decompress(sent, alphabet="morse") == text[:300]


def test_a_pool_keeps_its_rules(text):
    pool = {"alphabet": "dna:3", "strand": 120, "primers": ("ACACGACGCTCTTCCGATCT", "AGACGTGTGCTCTTCCGATC")}
    fasta = ulcz.compress(text[:500], gc=(45, 55), avoid=["GAATTC"], **pool).decode()
    strands = ["".join(record.split("\n")[1:]) for record in fasta.split(">")[1:]]
    assert all(strand.startswith(pool["primers"][0]) and "GAATTC" not in strand for strand in strands)
    assert ulcz.decompress("\n".join(strands[2:]), **pool) == text[:500]


def test_samples_codebooks_and_alphabet_files(text, fixtures, tmp_path):
    packed = ulcz.compress(text[:200], method="mix", sample=text)
    assert ulcz.decompress(packed, sample=text) == text[:200]
    with pytest.raises(ulcz.Error, match="sample="):
        ulcz.decompress(packed)

    book = tmp_path / "book.json"
    book.write_text(ulcz.Code.from_data(text.decode(), alphabet=fixtures / "infrared.toml").to_json(), "utf-8")
    packed = ulcz.compress(text, codebook=book)
    assert ulcz.decompress(packed, codebook=book.read_bytes()) == text
    report = ulcz.stats(text, alphabet=str(fixtures / "infrared.toml"))
    assert report["alphabet"] == json.loads(book.read_bytes())["alphabet"]


@pytest.mark.parametrize(
    "options",
    [
        {"alphabet": "klingon"},
        {"alphabet": 5},
        {"method": "zip"},
        {"effort": 10},
        {"effort": -1},
        {"threads": "many"},
        {"repair": 50},
        {"repair": float("nan")},
        {"loss": 10},
        {"gc": (40, 60)},
        {"alphabet": "dna:3", "strand": 100, "primers": ["ACGT"]},
        {"format": "fasta"},
        {"method": "mix", "sample": "text"},
        {"codebook": b"{}"},
    ],
)
def test_a_bad_option_is_an_error_and_touches_no_file(options, tmp_path):
    with pytest.raises(ulcz.Error):
        ulcz.compress(b"abc", **options)
    with pytest.raises(ulcz.Error):
        ulcz.open(tmp_path / "out", "wb", **options)
    assert not (tmp_path / "out").exists()


def test_a_wrong_call_is_a_type_error():
    with pytest.raises(TypeError, match="alphabets"):
        ulcz.compress(b"", alphabets="morse")
    with pytest.raises(TypeError):
        ulcz.compress("text")


def test_damage_is_an_error(text):
    packed = ulcz.compress(text)
    for damaged in packed[:-1], packed + b"x", packed[:500] + bytes([packed[500] ^ 1]) + packed[501:], text:
        with pytest.raises(ulcz.Error):
            ulcz.decompress(damaged)
        with ulcz.open(io.BytesIO(damaged)) as file, pytest.raises(ulcz.Error):
            file.read()
    with pytest.raises(ValueError, match="max_output") as caught:
        ulcz.decompress(packed, max_output=10)
    assert type(pickle.loads(pickle.dumps(caught.value))) is ulcz.Error


def test_a_file_streams_in_both_directions(text, tmp_path):
    data, path = text * (20_000_000 // len(text)), tmp_path / "log.ulc"
    with ulcz.open(path, "wb", alphabet="morse") as file:
        file.write(data[:10])
        file.write(data[10:])
        assert path.stat().st_size > 0
    assert path.read_bytes() == ulcz.compress(data, alphabet="morse")
    with ulcz.open(path) as file:
        assert file.readline() == text.splitlines(keepends=True)[0]
        for position in random.Random(1).sample(range(len(data)), 4):
            assert file.seek(position) == position
            assert file.read(100) == data[position : position + 100]
        assert file.seek(-5, io.SEEK_END) == len(data) - 5
        file.seek(0)
        assert file.read() == data


def test_modes_are_those_of_gzip(tmp_path):
    path = str(tmp_path / "log.ulc")
    for mode, line in ("xt", "één\n"), ("at", "twee\n"):
        with ulcz.open(path, mode, encoding="utf-8") as file:
            file.write(line)
    with pytest.raises(FileExistsError):
        ulcz.open(path, "xb")
    for mode, encoding in ("r+", None), ("wb", "utf-8"):
        with pytest.raises(ulcz.Error):
            ulcz.open(path, mode, encoding=encoding)
    with pytest.raises(LookupError):
        ulcz.open(path, "wt", encoding="klingon")
    with ulcz.open(path, "rt", encoding="utf-8") as file:
        assert list(file) == ["één\n", "twee\n"]


class FailingOnce(io.BytesIO):
    has_failed = False

    def write(self, data):
        if not self.has_failed:
            self.has_failed = True
            raise OSError("the disk is full")
        return super().write(data)

    def read(self, size=-1):
        raise KeyError("the file's own")


def test_a_files_own_errors_come_through_and_leave_it_incomplete():
    inner = FailingOnce()
    with ulcz.open(inner, "wb") as file, pytest.raises(OSError, match="full"):
        file.write(bytes(3 << 20))
    assert inner.getvalue() == b""
    with pytest.raises(KeyError):
        ulcz.open(inner).read()
