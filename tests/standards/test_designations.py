import subprocess
import sys
import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from standards import DesignationError, resolve
from standards.designation import suggest
from standards.families import FAMILIES
from tests.standards.figures import refusal

SPELLINGS = {
    "M12-6AZ": [
        "M12 - 6AZ",
        "m12x1,75–6AZ",
        "M 12 × 1.75 − 6 AZ",
        "M12-6AZ TCVN 4683-5:2008 (ISO 965-5:1998)",
    ],
    "M16-6H-LH": ["M16LH-6H", "M16-6H6H-lh", "M16X2 6H LH"],
    "Tr40x14(P7)LH-8c": ["TR 40 x 14 (P 7) LH - 8c", "tr40x14p7-8c-LH", "Tr40x14(P7)LH-8c ISO 2903"],
    "Tr40x7-7e rolled": ["Tr40x7(P7)-7e ROLLED", "Tr40x7-7e cán"],
    "T36x6": ["T 36 x 6 TCVN 209-66", "t36,0×6"],
    "T36x6 d=0/-0.3 d2=-0.06/-0.45": ["T36x6 d2 = −0,06 / −0,45; d=+0/-0.3", "T36x6d=0/-0.3d2=-0.06/-0.45"],
    "16B-2": ["16 B-2 TCVN 6374:1998", "16b-2tcvn6374", "16B-2 pitches=49", "xích 16B-2"],
    "08A-2": ["ANSI 40-2", "8A-2"],
    "085": ["ANSI 41", "085-1"],
    "08B-1 K1 pitches=73": ["08B-1 PITCHES=73 k1"],
    "sprocket 16B-1 z19": [
        "đĩa xích 16B-1 z19",
        "ĐĨA XÍCH 16B-1 Z=19",
        unicodedata.normalize("NFD", "đĩa xích 16B-1 z19"),
        "sprocket16B-1z19",
    ],
    "sprocket 16B-1 z19 bore=40 welded": ["dia xich 16B-1 z19 hàn bore=40,0"],
    "shaft 40 long": [
        "đầu trục trụ 40 dài",
        "trục 40 dài",
        "SHAFT Ø40 LONG k6 keyway=N9",
        "shaft40long TCVN 4243:1986",
    ],
    "shaft 140 short r6 keyway=P9 K=8": [
        "shaft 140 short r6 k=8.0 keyway=P9",
        "shaft 140r6 short keyway=P9 K=8",
    ],
    "cone 40 short": ["đầu trục côn 40 ngắn"],
    "25H7": ["Ø25 H7", "⌀ 25,0 H 7", "φ25H7 ISO 286-2"],
    "25JS7": ["25Js7"],
    "Ø40 x7": ["ø40 x7", "Ø 40 mm x7"],
    "Ø4 M8": ["4M8"],
    "25M7": ["25 M7"],
    "6m6": ["6 m6"],
    "1244.6 ±0.5": ["1.244,6 ±0.5", "1,244.6 ±.5", "1 244,6 ±,5"],
    "16B-1 tensile=min72": ["16B-1 tensile=min 72 kN"],
    "100 N·m ±5": ["100 ±5 Nm"],
    "M12-6az": ["M12-6az ISO 965-4:1998", "M12-6az TCVN 4683-4"],
    "M12-6AX/6g": ["M12-6AX/6g ISO 965-5 ISO 965-2", "M12-6AX/6g ISO 965"],
    "25 ±0.1": ["25+/-0,1", "Ø25 mm ± 0.1 mm", "25 +0.1/-0.1"],
    "30° ±0.5": ["30 ±0.5°", "30º±0,5º"],
    "24.98..25.02": ["24,98 … 25,02", "24.98÷25.02"],
    "max 0.05": ["MAX. 0,05", "≤0.05", "0.05 max"],
    "25 ISO 2768-m": ["25 iso2768m", "25 ISO 2768-1:1989-m"],
}


@pytest.mark.parametrize(
    ("canonical", "typed"), [(c, t) for c, all_ in SPELLINGS.items() for t in (c, *all_)]
)
def test_spellings_of_one_designation(canonical, typed):
    assert resolve(typed).designation == canonical
    assert resolve(typed) == resolve(canonical)


@pytest.mark.parametrize(
    ("typed", "reason", "choices"),
    [
        ("M8-6AZ", "M10 to M64", ["M10-6AZ"]),
        ("M12x1.25-6AZ", "coarse threads", ["M12-6AZ"]),
        ("M12-7AZ", "only in grade 6", ["M12-6AZ"]),
        ("M12-6AZ/6az", "strips", ["M12-6AZ/6h", "M12-6H/6az"]),
        ("M12-6Az", "not a tolerance class", ["M12-6AZ", "M12-6az"]),
        ("M12-6g/6H", "A pair names", ["M12-6H/6g"]),
        ("M12", "Add a tolerance class", ["M12-6H", "M12-6g"]),
        ("M13-6g-LH", "no coarse pitch", ["M12-6g-LH", "M13x1.5-6g-LH"]),
        ("M12x3-6g", "no tolerances", ["M12x2.5-6g"]),
        ("M1-6H", "does not define class", ["M1-5H"]),
        ("M12-7g", "does not define class", ["M12-7g6g"]),
        ("Tr40x11-7e", "no tolerances", ["Tr40x10-7e"]),
        ("Tr40x15(P7)-7e", "whole number", ["Tr40x14(P7)-7e"]),
        ("Tr40x7-7h", "does not define class", ["Tr40x7-7e"]),
        ("Tr40x7-7H rolled", "external", ["Tr40x7-7H"]),
        ("Tr40", "Give the pitch", ["Tr40x7"]),
        ("T37x6", "Table 1", ["T36x6", "T38x6"]),
        ("T36x6-7e", "no tolerance classes", ["T36x6", "Tr36x6-7e"]),
        ("Tr36x6 TCVN 209-66", "does not take", ["Tr36x6"]),
        ("Tr36x6 TCVN 2254:1977", "does not take", ["Tr36x6"]),
        ("081-2", "single strand", ["081"]),
        ("16B", "number of strands", ["16B-1"]),
        ("17B-1", "no chain", ["16B-1"]),
        ("ANSI 35", "no chain", ["08A-1"]),
        ("16B-1 pitches=47", "1220 mm", ["16B-1"]),
        ("06B-1 K1", "08A to 32B", ["08A-1 K1"]),
        ("sprocket 16B-1 z8", "9 to 150", ["sprocket 16B-1 z9"]),
        ("sprocket 16B-1 z151", "9 to 150", ["sprocket 16B-1 z150"]),
        ("sprocket 16B-4 z19", "three strands", ["sprocket 16B-3 z19"]),
        ("sprocket 16B-1 z19 bore=140", "root diameter", ["sprocket 16B-1 z19"]),
        ("16B-1 z19", "not a designation", ["sprocket 16B-1 z19"]),
        ("shaft 41 long", "no shaft end", ["shaft 40 long", "shaft 42 long"]),
        ("shaft 40", "long or short", ["shaft 40 long", "shaft 40 short"]),
        ("cone 250 short", "only a long end", ["cone 250 long", "cone 220 short"]),
        ("shaft 120 long r6", "does not allow", ["shaft 120 long"]),
        ("shaft 40 long keyway=p9", "N9, P9 or H9", ["shaft 40 long keyway=P9"]),
        ("shaft 40 long K=7", "K must be", ["shaft 40 long K=8"]),
        ("shaft 40 long K=0", "K must be", ["shaft 40 long K=2"]),
        ("600j6", "does not define", ["600js6", "600k6"]),
        ("25g6/H7", "hole in capitals", ["25H7/g6"]),
        ("2 ISO 2768-v", "only these classes", ["2 ISO 2768-c"]),
        ("25 0.02/0.01", "needs its sign", ["25 +0.02/+0.01", "25 +0.02/-0.01"]),
        ("25 +0.1", "both deviations", ["25 +0.1/0"]),
        ("24.98-25.02", "two limits", ["24.98..25.02"]),
        ("25 +0.02 -0.01", "both deviations", ["25 +0.02/-0.01"]),
        ("30°15 ±0.5", "both deviations", []),
        ("T36x6 d=-0.3..0", "below zero", ["T36x6 d=0/-0.3"]),
        ("25 ±0", "no tolerance", []),
        ("25 mm ±10 µm", "same unit", []),
        ("M12-6g D2=±0.1", "no size", ["M12-6g d2=±0.1"]),
        ("M12-6g ring_gauge=±1", "no size", ["M12-6g"]),
        ("T36x6 d=±0.1 d=±0.2", "twice", ["T36x6"]),
        ("T36x6 bore=40", "neither an option", ["T36x6"]),
        ("sprocket 16B-1 z19 da=±0.1", "no nominal", ["sprocket 16B-1 z19 da=161.700..170.189"]),
        ("M12-6H TCVN 4683-5:2008", "does not take", ["M12-6H"]),
        ("M12-6az TCVN 4683-5", "does not take", ["M12-6az"]),
        ("M12-6AZ ISO 965-4", "does not take", ["M12-6AZ"]),
        ("M12-6g ISO 965-5", "does not take", ["M12-6g"]),
        ("Tr8x8-7e", "no tolerances", ["Tr8x8(P2)-7e"]),
        ("Tr40x14-7e", "no tolerances", ["Tr40x14(P7)-7e"]),
        ("shaft 40 long P9", "does not allow", ["shaft 40 long keyway=P9"]),
        ("shaft 40 long b=p9", "in capitals", ["shaft 40 long b=P9"]),
        ("shaft 40 long d=K6", "lower case", ["shaft 40 long d=k6"]),
        ("25H7 D=h6", "in capitals", ["25H7 D=H6"]),
        ("T36x6 D=+0.1..+0.3", "look like deviations", ["T36x6 D=+0.3/+0.1"]),
        ("T36x6 D=0.1÷0.3", "look like deviations", ["T36x6 D=+0.3/+0.1"]),
        ("T36x6 d=0..0.3", "look like deviations", ["T36x6 d=+0.3/0"]),
        ("T36x6 Z=0..0.1", "look like deviations", ["T36x6 Z=+0.1/0"]),
        ("T36x6 D=+37..+37.3", "without a sign", ["T36x6 D=37..37.3"]),
        ("25 0/0.1", "needs its sign", ["25 +0.1/0", "25 0/-0.1"]),
        ("T36x6 D=+0.1/0.3", "needs its sign", ["T36x6 D=+0.3/+0.1", "T36x6 D=+0.1/-0.3"]),
        ("1 ±1", "at or below zero", ["0..2"]),
        ("16B-1 tensile=min 72 N", "in kN", ["16B-1"]),
        ("T36x6 d=±10 µm", "in mm", ["T36x6 d=±0.010"]),
        ("100 ±5 nm", "nanometre", ["100 N·m ±5"]),
        ("", "Type a designation", []),
        # Two readings: both are offered.
        ("40x7", "a thread or a fit", ["Tr40x7", "Ø40 x7"]),
        ("Ø40×7", "a thread or a fit", ["Tr40x7"]),
        ("Ø20x2", "a tube", ["Tr20x2", "Ø20 x2"]),
        ("Ø 48 x 3", "a tube", ["Ø48 x3"]),
        ("4 M8", "tapped holes", ["M8-6H", "Ø4 M8"]),
        ("6 M10", "tapped holes", ["M10-6H", "Ø6 M10"]),
        ("40-2", "ANSI 40-2", ["08A-2", "40 0/-2"]),
        ("25 -7/-20", "micrometres", ["25 -0.007/-0.020", "5..18"]),
        ("25 +21/0", "micrometres", ["25 +0.021/0", "25..46"]),
        ("25 ±30", "micrometres", ["25 ±0.030", "-5..55"]),
        ("25H7 D=+21/0", "micrometres", ["25H7 D=+0.021/0"]),
        ("16B1", "a chain without its dash", ["16B-1", "Ø16 B1"]),
        ("250/-0.1", "a space", ["25 0/-0.1", "250 0/-0.1"]),
        ("25 ±10 µm", "in mm or in µm", ["25 ±0.010", "25 µm ±10"]),
    ],
)
def test_a_refusal_gives_its_reason_and_the_nearest_choices(typed, reason, choices):
    error = refusal(typed)
    assert reason in error.reason
    assert set(choices) <= set(error.suggestions)
    assert error.message("vi").split(": ")[0] != error.message("en").split(": ")[0]


def test_over_200_characters_is_refused_unread():
    assert resolve("M12-6AZ".ljust(200))
    assert "200 characters" in refusal("M12-6AZ".ljust(201)).reason


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("m12-6a", "M12-6AZ"),
        ("Tr 40", "Tr40x7-7e"),
        ("T36", "T36x6"),
        ("16", "16B-1"),
        ("Ø25 H", "25H7/g6"),
        ("25 iso", "25 ISO 2768-m"),
        ("đĩa xích 16B-1", "sprocket 16B-1 z19"),
        ("dau truc con 4", "cone 40 long"),
        ("25 +0,02/-0,01", "25 +0.02/-0.01"),
    ],
)
def test_what_is_half_typed_is_completed(typed, expected):
    assert expected in suggest(typed)


@pytest.mark.parametrize("example", [example for family in FAMILIES for example in family.examples])
def test_every_example_resolves(example):
    assert resolve(example)


VOCABULARY = """
    M Tr T x × - / ( ) P LH 6H 6g 6AZ 6az 7e H7 js 16B 081 ANSI K1 sprocket z shaft cone long short r6 rolled
    welded Ø ± + .. , . ° µm kN max min = d= d2= da= bore= K= pitches= keyway= ISO 2768 m TCVN %
    0 00 1 2 6 7 12 19 40 0.5 0.000001 999999 9999999 ٣ ² \u0301 \x00 \ud800
"""
FRAGMENTS = VOCABULARY.split()
fragments = st.lists(st.sampled_from([*FRAGMENTS, " ", " ", " "]), max_size=10).map("".join)
valid = st.sampled_from([typed for canonical, others in SPELLINGS.items() for typed in (canonical, *others)])


@st.composite
def slips(draw):
    """A valid designation with one stretch replaced, which reaches far deeper than random text."""
    text = draw(valid)
    start = draw(st.integers(0, len(text)))
    return text[:start] + draw(st.sampled_from(["", *FRAGMENTS])) + text[start + draw(st.integers(0, 3)) :]


@settings(max_examples=400, derandomize=True, deadline=None, database=None)
@given(
    st.one_of(slips(), slips(), st.builds("{} {}".format, valid, fragments), fragments, st.text(max_size=220))
)
def test_any_text_resolves_or_is_refused_with_valid_choices(text):
    try:
        specification = resolve(text)
    except DesignationError as error:
        message, choices = error.message("vi"), error.suggestions
        assert message.encode()
    else:
        assert resolve(specification.designation) == specification
        choices = suggest(text)
    assert all(resolve(choice).designation == choice for choice in choices)


@pytest.mark.parametrize("start", ["", "M12-", "25 ", "T36x6 d=", "shaft 4", "ISO "])
@pytest.mark.parametrize("repeated", ["1", "1 ", "1 mm", "1.", "a", "d=", "6H", "-1", "nm"])
def test_repetition_does_not_make_the_parser_backtrack_for_ever(start, repeated):
    assert refusal((start + repeated * 200)[:199] + "!")


def test_the_library_and_its_command_need_no_django():
    script = "import sys, standards.command; standards.resolve('25g6'); sys.exit('django' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
