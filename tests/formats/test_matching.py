from decimal import Decimal

import pytest

from inspections.files.formats import Feature, Target, convert, match

TARGETS = [
    Target("D2", "1", ("Pitch diameter", "Đường kính trung bình")),
    Target("d2", "2", ("Pitch diameter",)),
    Target("D1", "3", ("Minor diameter", "Đường kính trong")),
    Target("plug_gauge", "4", ("Thread plug gauge",)),
]


@pytest.mark.parametrize(
    ("fields", "keys"),
    [
        ({"name": "d2"}, ["d2"]),
        ({"name": "d1"}, ["D1"]),
        ({"name": "d 2"}, ["D2", "d2"]),
        ({"name": "Pitch diameter"}, ["D2", "d2"]),
        ({"name": "Pitch diameter (D2)"}, ["D2"]),
        ({"name": "d2 [pitch diameter]"}, ["d2"]),
        ({"name": "D2 pitch diameter"}, ["D2"]),
        ({"name": "DUONG  KINH trong"}, ["D1"]),
        ({"name": "Plug gauge"}, ["plug_gauge"]),
        ({"name": "#3"}, ["D1"]),
        ({"name": "Pitch diameter", "balloon": "02"}, ["d2"]),
        ({"name": "Core", "balloon": "3"}, ["D1"]),
        ({"name": "Minor diameter", "balloon": "1"}, ["D2", "D1"]),
        ({"name": "Minor diameter", "key": "d2"}, ["d2"]),
        ({"name": "D2 runout"}, []),
        ({"name": "D2 (runout)"}, []),
        ({"name": "Length (1)"}, []),
        ({"name": "D1.2"}, []),
    ],
)
def test_what_a_feature_may_be(fields, keys):
    assert match([Feature(id="it", **fields)], TARGETS) == {"it": keys}


def test_a_file_with_both_cases_means_two_things():
    features = [Feature(id=name, name=name) for name in ("D1", "d1")]
    assert match(features, TARGETS) == {"D1": ["D1"], "d1": []}


@pytest.mark.parametrize(
    ("value", "unit", "to", "expected"),
    [
        ("0.4450", "in", "mm", "11.30300"),
        ("25.4", "mm", "in", "1"),
        ("12", "µm", "mm", "0.012"),
        ("0.2", "mm", "µm", "200"),
        ("17800", "N", "kN", "17.800"),
        ("11.20", "HRC", "HRC", "11.20"),
        ("1", "mm", "°", "None"),
        ("1", "HRC", "HV", "None"),
    ],
)
def test_conversion(value, unit, to, expected):
    assert str(convert(Decimal(value), unit, to)) == expected


def test_beside_a_renumbered_bore_capital_d_is_not_the_shaft():
    targets = [Target("d", "1", ("Shaft size",)), Target("D#2", "2", ("Bore",))]
    assert match([Feature(id="D", name="D")], targets) == {"D": []}
