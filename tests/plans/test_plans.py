from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from inspections.accounts import audit
from inspections.plans import services
from inspections.plans.models import Part
from inspections.plans.unfolding import unfold
from tests.shop import picture, printed, refused

SPROCKET = "sprocket 16B-1 z19"  # the greatest tooth height, ha, is unconfirmed


def limits(characteristic):
    characteristic.refresh_from_db()
    return str(characteristic.lower), str(characteristic.upper)


def test_a_designation_unfolds_with_its_limits_and_source(shop):
    pitch_diameter = shop.plan("M12-6AZ").characteristics.get(key="D2")
    assert limits(pitch_diameter) == ("11.198", "11.398")
    assert pitch_diameter.source == "TCVN 4683-5:2008, Table 2"
    assert pitch_diameter.name_vi == "Đường kính trung bình"


def test_several_designations_keep_their_keys_and_balloons_apart(shop):
    plan = shop.plan("25g6\n\n30g6\nNo burrs: go/no-go", changes={"d#2": {"balloon": "1"}})
    assert [(item.key, item.balloon) for item in plan.judged] == [("d", "2"), ("d#2", "1"), ("check", "3")]


@pytest.mark.parametrize(
    ("line", "name"),
    [
        ("Height: 10.8 0/-0.43", "Height"),
        ("Length: 2000 ±1", "Length"),
        ("Length: 2000", None),
        ("Không ba via: đạt/không đạt", "Không ba via"),
        ("16 B-2 TCVN 6374:1998", "Length over 49 pitches"),
        ("M12-6AZ TCVN 4683-5: 2008", "Major diameter"),
        ("Drive: 16 B-2 TCVN 6374:1998", "Drive: Length over 49 pitches"),
    ],
)
def test_a_line_may_name_its_characteristic(line, name):
    if name is None:
        with refused("Line 1"):
            unfold(line)
    else:
        assert unfold(line)[0].name == name


def test_a_bad_line_is_named_with_its_nearest_choices_and_nothing_is_lost(supervisor, signed_in):
    page = (
        signed_in(supervisor).post("/parts/new/", {"number": "N-1", "designations": "M12-6AZ\nM8-6AZ"}).text
    )
    assert "Line 2, “M8-6AZ”" in page
    assert "M10-6AZ" in page
    assert "M12-6AZ\nM8-6AZ</textarea>" in page
    assert not Part.objects.exists()


def test_a_plan_with_nothing_to_judge_is_not_released(shop):
    for designations, changes in (("", {}), ("T36x6", {}), ("10 ±0.1", {"size": {"included": False}})):
        with refused("nothing to judge"):
            shop.plan(designations, changes=changes)


def test_a_balloon_is_not_used_twice(shop):
    with refused("Balloon 4 is used more than once"):
        shop.plan("25g6\n30g6", changes={"d": {"balloon": "4"}, "d#2": {"balloon": "4"}})


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"lower": "10.2"}, "above the upper"),
        ({"lower": None, "upper": None}, "needs a lower or an upper"),
        ({"upper": "ten"}, "not a number"),
        ({"kind": "attribute"}, "cannot become"),
        ({"sampling": "iso2859:IV:1.0"}, "not one of"),
        ({"tolerance": "H7/g6"}, "one tolerance"),
        ({"name": "孔"}, "U\\+5B54"),
    ],
)
def test_a_senseless_change_is_refused(shop, change, cause):
    with refused(cause):
        shop.change(shop.draft(), "size", **change)


def test_a_reference_size_takes_a_tolerance_from_the_drawing(shop):
    core = shop.change(shop.draft("T36x6"), "d1", tolerance="0/-0.5")
    assert (core.lower, core.upper, core.is_judged, core.source) == (Decimal("28.5"), 29, True, "Drawing")


@pytest.mark.parametrize(
    ("designation", "tolerance", "requirement"),
    [
        ("10 ±0.1", "M7", "9.985 … 10.000 mm"),
        ("15° ±1", "±5", "10 … 20 °"),
        ("15 ±1 kN", "+5/0", "15 … 20 kN"),
    ],
)
def test_a_tolerance_is_read_in_the_unit_of_its_nominal(shop, designation, tolerance, requirement):
    assert shop.change(shop.draft(designation), "size", tolerance=tolerance).requirement == requirement


def test_typing_limits_on_the_page_makes_a_reference_size_measured(shop, supervisor, signed_in):
    core = shop.draft("T36x6").characteristics.get(key="d1")
    fields = {"name": "Core", "kind": "reference", "criticality": "major", "places": 1, "included": "on"}
    fields |= {"lower": "28,50", "upper": "29", "sampling": "iso2859", "level": "S-2", "aql": "2.5"}
    signed_in(supervisor).post(f"/plans/characteristics/{core.pk}/", fields)
    assert limits(core) == ("28.50", "29")
    assert (core.kind, core.sampling) == ("measured", "iso2859:S-2:2.5")


def test_a_standard_is_not_cited_for_limits_that_are_not_its_own(shop):
    plan = shop.plan("M12-6AZ", changes={"D2": {"upper": "11.350"}})
    source = "11.198 … 11.350 mm Drawing, in place of 11.198 … 11.398 mm (TCVN 4683-5:2008, Table 2)"
    assert source in printed(shop.approved(shop.lot(plan)))


def test_an_unconfirmed_value_blocks_release_until_it_is_confirmed(shop, supervisor, signed_in):
    plan, client = shop.draft(SPROCKET), signed_in(supervisor)
    assert "Unconfirmed" in client.get(plan.get_absolute_url()).text
    with refused(r"\(ha\) rests on an unconfirmed value"):
        services.release_plan(by=supervisor, plan=plan)
    client.post(f"/plans/characteristics/{plan.characteristics.get(key='ha').pk}/confirm/")
    assert (audit.trail(plan)[0].action, audit.trail(plan)[0].by) == ("confirmed", supervisor)

    lot = shop.approved(shop.lot(services.release_plan(by=supervisor, plan=plan)))
    assert "Unconfirmed" in client.get(lot.get_absolute_url()).text
    assert "unconfirmed figure, and were confirmed by Test Supervisor" in printed(lot)


def test_an_unconfirmed_value_may_be_replaced_or_left_out(shop):
    assert shop.plan(SPROCKET, changes={"ha": {"included": False}}).status == "released"
    plan = shop.plan(SPROCKET, changes={"ha": {"lower": "5", "upper": "8"}})
    assert [change["field"] for change in audit.trail(plan)[1].changes] == ["lower", "upper"]
    with refused("unconfirmed"):
        shop.plan(SPROCKET, changes={"ha": {"lower": "5"}})


def test_every_chain_takes_the_proof_load_and_one_the_tensile_test(shop):
    plan = shop.draft("16B-1")
    with refused("every piece"):
        shop.change(plan, "proof_load", sampling="fixed:2")
    lot = shop.lot(services.release_plan(by=shop.supervisor, plan=plan), quantity=20)
    sizes = {item.key: lot.sample_size(item) for item in lot.plan.judged}
    assert (sizes["length"], sizes["proof_load"], sizes["tensile"]) == (3, 20, 1)


def test_a_released_plan_does_not_change(shop, api, supervisor):
    plan, client = shop.plan(), api(supervisor)
    size = plan.characteristics.get()
    for response in (
        client.patch(f"/api/v1/characteristics/{size.pk}/", {"upper": "11"}),
        client.delete(f"/api/v1/characteristics/{size.pk}/"),
        client.patch(f"/api/v1/plans/{plan.pk}/", {"sampling": "all"}),
        client.post(f"/api/v1/plans/{plan.pk}/characteristics/", {"designations": ["25g6"]}),
        client.delete(f"/api/v1/plans/{plan.pk}/"),
    ):
        assert "A released plan cannot change" in response.json()["detail"]
    assert limits(size) == ("9.9", "10.1")


def test_a_designation_is_removed_whole_and_a_discarded_first_draft_takes_its_part(shop, supervisor):
    plan = shop.draft("M12-6AZ\n10 ±0.1")
    services.remove_designation(by=supervisor, characteristic=plan.characteristics.get(key="D2"))
    assert [item.key for item in plan.characteristics.all()] == ["size"]
    services.discard_draft(by=supervisor, plan=plan)
    assert not Part.objects.exists()


def test_a_drawing_is_checked_and_served(shop, api, supervisor):
    address, client = f"/api/v1/plans/{shop.draft().pk}/", api(supervisor)
    page = SimpleUploadedFile("drawing.html", b"%PDF-<script>")
    assert "not a PDF" in client.patch(address, {"drawing": page}, format="multipart").json()["drawing"][0]
    assert (
        client.patch(address, {"drawing": picture("bản vẽ.png")}, format="multipart").json()["drawing"]
        == "bản_vẽ.png"
    )
    assert client.get(address + "drawing/").getvalue() == picture().read()


def test_a_part_keeps_the_number_that_lots_were_inspected_under(shop, supervisor):
    plan = shop.plan()
    services.change_part(by=supervisor, part=plan.part, number="NEW")
    shop.lot(plan)
    with refused("inspected under this number"):
        services.change_part(by=supervisor, part=plan.part, number="NEWER")


def test_saving_a_reference_size_with_its_limits_untouched_leaves_it_unjudged(shop, signed_in):
    item, client = shop.draft("M12-6AZ").characteristics.get(key="engagement"), signed_in(shop.supervisor)
    address = reverse("characteristic", args=[item.pk])
    shown = {f.name: f.value() for f in client.get(address).context["form"] if f.value() not in (None, False)}
    for change, kind in (({"balloon": "9"}, "reference"), ({"upper": "17"}, "measured")):
        assert client.post(address, shown | change).status_code == 302
        item.refresh_from_db()
        assert item.kind == kind


@pytest.mark.parametrize(
    ("designation", "tolerance"), [("shaft 190 long", "±0.5"), ("shaft 190 long l=±0.5", "")]
)
def test_a_tolerance_does_not_vouch_for_an_unconfirmed_nominal_size(shop, designation, tolerance):
    plan = shop.draft(designation)
    assert shop.change(plan, "l", tolerance=tolerance).blocks_release
    assert shop.change(plan, "l", lower="349.5", upper="350.6").blocks_release
    assert not shop.change(plan, "l", lower="349", upper="351").blocks_release
    assert not shop.change(plan, "l", nominal="280", tolerance="±0.5").blocks_release


@pytest.mark.parametrize(
    ("designation", "changes"),
    [("M12-6AZ D2=11.0..11.6", {}), ("M12-6AZ", {"D2": {"lower": "11.0", "upper": "11.6"}})],
)
def test_a_departure_is_printed_however_it_was_typed(shop, designation, changes):
    text = printed(shop.approved(shop.lot(shop.plan(designation, changes=changes))))
    assert "Drawing, in place of 11.198 … 11.398 mm" in text
    assert "depart from TCVN 4683-5:2008" in text


def test_a_certificate_says_where_a_limit_is_not_as_the_standard_prints_it(shop):
    assert "5:2008, Table 2: The text misprints this as 18.720; 18.726 is used" in printed(
        shop.approved(shop.lot(shop.plan("M20-6AZ")))
    )


def test_limits_given_to_a_reference_size_depart_from_nothing(shop):
    lot = shop.approved(shop.lot(shop.plan("08B-1", changes={"p": {"tolerance": "±0.1"}}), 5))
    [pitch] = [result for result in lot.certificates.get().snapshot["results"] if result["key"] == "p"]
    assert (pitch["lower"], pitch["source"]["en"], pitch["departs_from"]) == ("12.6", "Drawing", None)


def test_a_doubt_that_the_drawing_settles_is_not_printed(shop):
    assert "Unconfirmed" not in printed(shop.approved(shop.lot(shop.plan("shaft 53 long d=m6"))))


def test_new_deviations_from_an_unconfirmed_maximum_are_unconfirmed_too(shop):
    plan = shop.draft("081 d2=-0.01/-0.05")
    assert shop.change(plan, "d2", tolerance="-0.01/-0.04").blocks_release


def test_a_limit_in_newtons_is_not_edited_to_a_thousandth_of_itself(shop):
    with refused("thousands or decimals"):
        shop.change(shop.draft("min 17000 N"), "size", lower="17,800")
