import pytest

from standards import DesignationError, resolve
from tests.standards.figures import limits, notes, refusal


@pytest.mark.parametrize(
    ("designation", "lower", "upper", "unit"),
    [
        ("25 ±0.1", "24.9", "25.1", "mm"),
        ("25 +0.02/-0.01", "24.99", "25.02", "mm"),
        ("25 -0.007/-0.020", "24.980", "24.993", "mm"),
        ("25 0/-0.1", "24.9", "25.0", "mm"),
        ("25 ±0.00005", "24.99995", "25.00005", "mm"),
        ("24.98..25.02", "24.98", "25.02", "mm"),
        ("-0.02..0.02", "-0.02", "0.02", "mm"),
        ("max 0.05", None, "0.05", "mm"),
        ("min 17.8 kN", "17.8", None, "kN"),
        ("30° ±0.5", "29.5", "30.5", "°"),
        ("100 ±2", "98", "102", "mm"),
        ("10 +1/0", "10", "11", "mm"),
        ("5 ±1", "4", "6", "mm"),
        ("10 ±3.0", "7.0", "13.0", "mm"),
        ("0 ±0.1", "-0.1", "0.1", "mm"),
        ("10° ±15", "-5", "25", "°"),
        ("45..50 HRC", "45", "50", "HRC"),
        ("85 µm ±15", "70", "100", "µm"),
    ],
)
def test_a_plain_tolerance(designation, lower, upper, unit):
    specification = resolve(designation)
    assert limits(designation, "size") == (lower, upper)
    assert (specification.standard, specification["size"].source, specification["size"].unit) == (
        "",
        "Drawing",
        unit,
    )


def test_the_nominal_size_fails_when_both_deviations_are_negative():
    assert resolve("25 -0.007/-0.020")["size"].judge("25.000") == "fail"


@pytest.mark.parametrize("designation", ["25.02..24.98", "25 -0.020/-0.007", "T36x6 d=-0.3/0"])
def test_a_minimum_above_the_maximum_is_refused(designation):
    assert "minimum is above the maximum" in refusal(designation).reason


def test_a_drawing_makes_a_reference_size_measured():
    screw = "T36x6 d=0/-0.3 d2=-0.06/-0.45"
    assert [limits(screw, key) for key in ("d", "d2")] == [("35.700", "36.000"), ("32.550", "32.940")]
    assert [key for key, each in resolve(screw).items() if each.kind == "measured"] == ["d", "d2"]
    assert resolve(screw)["d2"].source == "Drawing"
    assert resolve(screw)["d2"].thread.pitch == 6


def test_an_override_tells_what_it_replaced_and_keeps_the_instructions():
    told = notes("M24-6AZ D1=21.2..21.5", "D1")
    assert "Replaces 21.112..21.612 from TCVN 4683-5:2008, Table 2" in told
    assert "before galvanizing" in told
    assert "misprint" not in told


def test_an_override_settles_an_unconfirmed_value():
    assert not resolve("shaft 60 long d=n6")["d"].unconfirmed
    assert limits("shaft 60 long d=n6", "d") == ("60.020", "60.039")
    assert "Unconfirmed" not in notes("shaft 60 long d=n6", "d")


@pytest.mark.parametrize(
    ("designation", "key", "doubtful"),
    [
        ("sprocket 08A-1 z19 df=0/-0.2", "df", True),
        ("sprocket 085 z19 bf1=h14", "bf1", True),
        ("08A-1 d1=0/-0.1", "d1", True),
        ("shaft 190 long l=±0.5", "l", True),
        ("shaft 190 long l=349.5..350.5", "l", False),
        ("shaft 190 long t=+0.3/0", "t", False),
        ("cone 40 long cone_angle=±0.01", "cone_angle", False),
        ("Tr40x14(P7)-8c d2=-0.3/-0.7", "d2", False),
    ],
)
def test_deviations_from_a_doubtful_size_stay_unconfirmed(designation, key, doubtful):
    assert resolve(designation)[key].unconfirmed == doubtful == ("Unconfirmed:" in notes(designation, key))


def test_deviations_from_a_corrected_size_keep_its_erratum():
    assert "start from 350" in notes("shaft 190 long l=±0.5", "l")
    assert "prints 300" in notes("shaft 190 long l=±0.5", "l")
    assert "misprints this as 2;" in notes("shaft 25 short l=±0.5", "l")


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("T36x6 d=36/35.7", "T36x6 d=35.7..36"),
        ("sprocket 16B-1 z19 df=138.4/138.1", "sprocket 16B-1 z19 df=138.1..138.4"),
        ("25 25.1/24.9", "24.9..25.1"),
    ],
)
def test_limits_written_like_deviations_are_offered_only_as_limits(typed, meant):
    assert refusal(typed).suggestions == (meant,)


def test_a_size_that_shares_an_overridden_tolerance_says_that_it_does_not_follow():
    assert "on df is not carried over" in notes("sprocket 16B-2 z19 df=0/-0.1", "MR")
    assert "on bf1 is not carried over" in notes("sprocket 16B-2 z19 bf1=h11", "bf_total")
    assert "carried over" not in notes("sprocket 16B-2 z19 df=0/-0.1 MR=0/-0.1", "MR")


@pytest.mark.parametrize(
    ("designation", "key", "lower", "upper"),
    [
        ("16B-1 d1=0/-0.1", "d1", "15.78", "15.88"),
        ("16B-1 tensile=min 72", "tensile", "72", None),
        ("sprocket 16B-1 z19 bore=40 bore=H7", "bore", "40.000", "40.025"),
        ("sprocket 16B-1 z19 radial_runout=max 0.1", "radial_runout", "0", "0.1"),
        ("Tr40x7-7e R1=max0.25 rolled", "R1", None, "0.25"),
        ("M12-6H/6g D2=+0.1/0", "D2", "10.863", "10.963"),
    ],
)
def test_any_size_can_be_overridden(designation, key, lower, upper):
    assert limits(designation, key) == (lower, upper)


@pytest.mark.parametrize(
    ("typed", "choices"),
    [
        ("min 17,800 N", ["min 17800 N", "min 17.80 N"]),
        ("1.040..1.205 MPa", ["1040..1205 MPa", "1.04..1.2050 MPa"]),
        ("200 +29/0", ["200 +0.029/0", "200..229"]),
        ("40 ±12.5", ["40 ±0.0125", "27.5..52.5"]),
    ],
)
def test_figures_that_may_be_a_thousand_times_off_are_refused(typed, choices):
    with pytest.raises(DesignationError) as refused:
        resolve(typed)
    assert list(refused.value.suggestions) == choices


@pytest.mark.parametrize("typed", ["100 ±10", "1000 +12/0", "150 ±3", "min 17.800 kN", "min 0.125 N"])
def test_a_wide_tolerance_that_is_plainly_meant_is_taken(typed):
    assert resolve(typed)["size"].lower is not None


def test_a_pitch_coarser_than_the_coarse_one_is_pointed_out():
    assert [bool(resolve(f"M8x{pitch}-6g").notes) for pitch in ("1", "1.25", "1.5")] == [False, False, True]
