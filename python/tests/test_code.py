import itertools
import pickle
import random
from decimal import Decimal
from fractions import Fraction
from xml.etree import ElementTree

import numpy as np
import pytest

import ulcz

ODD = {"the": 90, ("a", 1): 3, None: 1, 1: 2, "1": 2, b"<&>": 0, "\ud800": 4, "": 1}


@pytest.mark.parametrize(
    "alphabet",
    ["telegraph", "morse", "dna:3", "dna-cycles", "rll:2,7", "rll:1,inf", "one-ended", "json", "costs:a=1,ab=2,é=3"],
)
def test_any_symbols_come_back(alphabet):
    code = ulcz.Code(ODD, alphabet=alphabet)
    symbols = random.Random(1).choices(list(ODD), k=70_000)
    assert code.decode(code.encode(symbols)) == symbols
    assert code.decode(code.encode(iter(symbols[:9])).encode()) == symbols[:9]
    assert code.words == {symbol: code.encode([symbol]) for symbol in ODD}
    assert (code.encode([]), code.decode("")) == ("", [])


def test_lists_of_strings_are_encoded_as_any_other_symbols():
    strings = ["", "a", "b", "a\0b", "é" * 8, *("x" * length for length in range(1, 40))]
    code = ulcz.Code(dict.fromkeys(strings, 1))
    for symbols in strings, strings[4:], strings[:3], ["a\0b"], [""], *([string, ""] for string in strings):
        assert code.encode(symbols) == code.encode(iter(symbols))
    for unknown in "c", "a\0", "x" * 40:
        with pytest.raises(ulcz.Error, match="position 1"):
            code.encode(["a", unknown])


def test_the_cost_is_that_of_the_words():
    code = ulcz.Code(ODD, alphabet="telegraph")
    cost = sum(ODD[symbol] * (len(word) + word.count("-")) for symbol, word in code.words.items())
    assert code.optimal and code.entropy_bound < code.lower_bound == code.cost == cost
    assert isinstance(code.cost, int) and len(code) == len(ODD)
    assert not ulcz.Code([2, 2, 1, 1], alphabet="costs:1,3", builder="golin-li").optimal


def test_dna_has_no_long_run_between_words():
    code = ulcz.Code(dict.fromkeys(range(50), 1), alphabet="dna:2")
    bases = code.encode(itertools.chain.from_iterable(itertools.product(range(50), repeat=2)))
    assert max(len(list(run)) for _, run in itertools.groupby(bases)) == 2


def test_a_cap_is_kept():
    weights = [2**power for power in range(8)]
    code = ulcz.Code(weights, alphabet="binary", max_cost=3)
    assert {len(word) for word in code.words.values()} == {3}
    assert (code.cost, code.optimal, code.max_cost) == (3 * 255, True, 3)
    assert code.uncapped_cost == ulcz.Code(weights, alphabet="binary", max_cost=None).cost
    with pytest.raises(ulcz.Error, match="at least 3"):
        ulcz.Code(weights, alphabet="binary", max_cost=2.5)


@pytest.mark.parametrize(
    "weights",
    [
        {0: 0.5, 1: 0.3, 2: 0.2},
        [(0, Decimal("0.5")), (1, Fraction(3, 10)), (2, np.float32(0.2))],
        np.array([0.5, 0.3, 0.2]),
    ],
)
def test_weights_are_exact_in_any_form(weights):
    code = ulcz.Code(weights, alphabet="binary")
    assert (list(code.words), code.cost, code.optimal) == ([0, 1, 2], 1.5, True)


def test_samples_are_symbols():
    samples = np.random.default_rng(1).normal(0, 300, 5000).astype(np.int16)
    code = ulcz.Code.from_data(samples, alphabet="rll:2,7")
    assert code.decode(code.encode(samples)) == samples.tolist()
    assert ulcz.Code.from_data(b"abracadabra").words.keys() == set(b"abrcd")


@pytest.mark.parametrize(
    "weights", [{}, {"a": -1}, {"a": float("nan")}, {"a": None}, {"a": "5"}, {"a": 10**400}, [("a", 1), ("a", 2)]]
)
def test_bad_weights_are_errors(weights):
    with pytest.raises(ulcz.Error):
        ulcz.Code(weights)


def test_an_error_says_where():
    code = ulcz.Code({"a": 9, "b": 3, "c": 1})
    with pytest.raises(ulcz.Error, match="position 1: .* 'd'"):
        code.encode("ad")
    with pytest.raises(ulcz.Error, match="line 2, column 2"):
        code.decode(".\n.é")
    with pytest.raises(ulcz.Error, match="inside a word"):
        code.decode(".-")


@pytest.mark.parametrize("options", [{}, {"max_cost": 6}, {"builder": "mehlhorn"}, {"alphabet": "one-ended"}])
def test_a_pickle_is_the_same_code(options):
    code = ulcz.Code(ODD, **options)
    again = pickle.loads(pickle.dumps(code))
    assert (again.words, again.to_json()) == (code.words, code.to_json())


def test_a_notebook_gets_the_tree():
    picture = ElementTree.fromstring(ulcz.Code(ODD)._repr_svg_())
    titles = [title.text for title in picture.iterfind("{*}g/{*}title")]
    assert titles[:6] == ["the", "('a', 1)", "None", "1", "1 #4", "b'<&>'"]
    assert ulcz.Code([1] * 10_001, alphabet="binary")._repr_svg_() is None
