from decimal import Decimal

import pytest

from standards import ReadingError, resolve
from standards.verdict import judge


@pytest.mark.parametrize(
    ("reading", "verdict"),
    [("9.9", "pass"), ("10.1", "pass"), ("10.1001", "fail"), ("9.8999999999999999", "fail")],
)
def test_limits_are_inclusive_and_readings_are_not_rounded(reading, verdict):
    assert resolve("9.9..10.1")["size"].judge(reading) == verdict


@pytest.mark.parametrize(
    ("reading", "verdict"),
    [
        ("11.394", "pass"),
        ("11.396", "inconclusive"),
        ("11.402", "inconclusive"),
        ("11.403", "fail"),
        ("11.202", "pass"),
        ("11.194", "inconclusive"),
        ("11.193", "fail"),
    ],
)
def test_a_guard_band_lies_on_both_sides_of_each_limit(reading, verdict):
    assert resolve("M12-6AZ")["D2"].judge(reading, uncertainty="0.004") == verdict


def test_nothing_passes_when_the_uncertainty_is_wider_than_the_band():
    assert resolve("10 ±0.1")["size"].judge("10", uncertainty="0.2") == "inconclusive"


def test_a_negative_uncertainty_is_refused():
    with pytest.raises(ReadingError):
        resolve("10 ±0.1")["size"].judge("10", uncertainty="-0.01")


@pytest.mark.parametrize(
    ("reading", "verdict"), [("0", "pass"), ("-0.001", "fail"), ("0.19", "inconclusive")]
)
def test_the_zero_of_a_runout_takes_no_guard_band(reading, verdict):
    assert resolve("sprocket 16B-1 z19")["radial_runout"].judge(reading, uncertainty="0.005") == verdict


def test_a_limit_that_merely_happens_to_be_zero_is_guarded():
    assert resolve("0..0.2")["size"].judge("0", uncertainty="0.005") == "inconclusive"


def test_one_limit_is_enough():
    assert [resolve("max 0.035")["size"].judge(reading) for reading in ("0.035", "0.038")] == ["pass", "fail"]


def test_a_reference_size_is_not_judged_even_if_it_shows_a_maximum():
    assert resolve("Tr40x7")["R1"].judge("9") == "unjudged"


@pytest.mark.parametrize(
    ("word", "verdict"),
    [
        ("PASS", "pass"),
        ("p", "pass"),
        ("Đạt", "pass"),
        ("no-go", "fail"),
        ("KHÔNG ĐẠT", "fail"),
        ("F", "fail"),
    ],
)
def test_go_no_go_words(word, verdict):
    assert resolve("M12-6AZ")["plug_gauge"].judge(word) == verdict


@pytest.mark.parametrize("word", ["maybe", "", "1"])
def test_another_word_is_an_error_not_a_fail(word):
    with pytest.raises(ReadingError):
        resolve("M12-6AZ")["plug_gauge"].judge(word)


def test_one_limit_judges_alone_and_none_judges_nothing():
    limit = Decimal(5)
    assert [judge(Decimal(value), limit, None) for value in ("4.99", "5", "9999")] == ["fail", "pass", "pass"]
    assert judge(limit, None, None) == "unjudged"
