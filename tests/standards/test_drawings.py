import math
from xml.etree import ElementTree

import pytest

from standards import resolve
from standards.drawings import draw


def drawn_for(designation, language="en"):
    return [
        ElementTree.fromstring(f"<svg>{each.body}</svg>") for each in draw(resolve(designation), language)
    ]


def points(element):
    return [complex(*map(float, point.split(","))) for point in element.get("points").split()]


def pixels_per_unit(svg):
    """Read off the scale bar, which is drawn last."""
    bar = points(svg[-2])
    return abs(bar[2] - bar[1]) / float(svg[-1].text.split()[0])


def height(element):
    heights = [point.imag for point in points(element)]
    return max(heights) - min(heights)


@pytest.mark.parametrize(
    ("designation", "labels"),
    [
        ("M12-6H/6g", {"P 1.75", "D2 10.863", "d2 10.829", "Ren trong", "Ren ngoài"}),
        ("T36x6", {"d1 29.000", "D 37.000"}),
        ("16B-1", {"p 25.4", "d1 15.88"}),
        ("08A-1", {"d1 7.92 ⚠", "h2 12.07"}),
        ("sprocket 16B-1 z19", {"df 138.439", "ri", "re", "α"}),
        ("shaft 40 long", {"d 40", "l 110", "b 12", "t 5"}),
        ("cone 40 long", {"M24x2", "d3 35.90"}),
        ("25H7/g6", {"+0.021", "−0.007", "−0.020"}),
    ],
)
def test_a_drawing_is_labelled(designation, labels):
    assert labels <= {text.text for text in drawn_for(designation, "vi")[0].iter("text")}


@pytest.mark.parametrize(
    ("designation", "style", "millimetres"),
    [
        ("Tr40x7-7e", "outline", 4),  # h3
        ("M12-6g", "dotted", 0.947),  # 5H/8
        ("sprocket 16B-1 z19", "dotted", 15.88),  # the roller
        ("25H7/g6", "nut outline", 0.021),
        ("25H7/g6", "screw outline", 0.013),
    ],
)
def test_a_drawing_is_true_to_its_scale_bar(designation, style, millimetres):
    svg = drawn_for(designation)[0]
    drawn = height(svg.find(f"*[@class='{style}']")) / pixels_per_unit(svg)
    assert math.isclose(drawn, millimetres, rel_tol=0.005)


@pytest.mark.parametrize(
    "designation",
    [
        "M1-5H/6h",
        "M64-6AX/6g",
        "Tr8x1.5-7H/7e rolled",
        "Tr300x44",
        "sprocket 05B-1 z9",
        "sprocket 72B-3 z150",
        "shaft 6 long",
        "shaft 630 short",
        "cone 6 long",
        "cone 220 short",
        "2js01",
        "3150u18",
        "30° ±0.5",
    ],
)
def test_extreme_sizes_stay_on_the_canvas(designation):
    for svg in drawn_for(designation):
        for point in (point for element in svg if element.get("points") for point in points(element)):
            assert 0 <= point.real <= 560
            assert 0 <= point.imag <= 340


@pytest.mark.parametrize(
    "designation",
    [
        "sprocket 16B-1 z19 re=min9 ri=min2 da=40..41 alpha=max999",
        "M12-6g d=max3 d2=min999",
        "shaft 40 long b=min99",
    ],
)
def test_an_absurd_override_can_still_be_drawn(designation):
    assert drawn_for(designation)
