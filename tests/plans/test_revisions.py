import pytest

from inspections.accounts import audit
from inspections.plans import revisions, services
from tests.shop import pdf_of, refused, text_in


def revise(shop, plan, reason, changes):
    draft = revisions.start_revision(by=shop.supervisor, plan=plan, reason=reason)
    for key, fields in changes.items():
        shop.change(draft, key, **fields)
    return services.release_plan(by=shop.supervisor, plan=draft)


def test_a_later_revision_leaves_the_old_record_and_pdf_alone(shop, signed_in):
    first = shop.plan("10 ±0.05")
    lot = shop.approved(shop.lot(first), {(1, "size"): "10.04"})
    before = pdf_of(lot.certificates.get())
    second = revise(shop, first, "Tighter fit", {"size": {"upper": "10.02"}})

    assert pdf_of(lot.certificates.get()) == before
    assert "Phiên bản kế hoạch A" in text_in(before)
    page = signed_in(shop.supervisor).get(lot.get_absolute_url()).text
    assert f"{first.part} / A" in page
    assert "9.95 … 10.05" in page
    assert lot.readings.get(piece=1).verdict == "pass"
    assert shop.enter(shop.lot(second), "10.04").verdict == "fail"


def test_an_open_lot_stays_with_its_revision(shop):
    first = shop.plan("10 ±0.05")
    lot = shop.lot(first)
    revise(shop, first, "Tighter fit", {"size": {"upper": "10.02"}})
    assert shop.enter(lot, "10.04").verdict == "pass"


def test_each_change_shows_before_after_who_and_why(shop, signed_in, api):
    first = shop.plan("10 ±0.05\nBore: 25H7")
    lot = shop.approved(shop.lot(first), {(2, "D"): "25.017"})
    second = revise(shop, first, "Customer's request", {"size": {"upper": "10.03"}, "D": {"included": False}})
    third = revise(shop, second, "Assembly trial", {"size": {"upper": "10.02"}})

    client = signed_in(shop.inspector)
    for plan, before, after, why in (
        (second, "10.05", "10.03", "request"),
        (third, "10.03", "10.02", "trial"),
    ):
        page = client.get(plan.get_absolute_url()).text
        assert f"Upper limit: <del>{before}</del> → <strong>{after}</strong>" in page
        assert why in audit.trail(plan).get(action="released").reason
        assert {entry.by for entry in audit.trail(plan)} == {shop.supervisor}
    assert (
        "<del>10.05</del> → <strong>10.02</strong>"
        in client.get(f"/plans/{third.pk}/compare/{first.pk}/").text
    )

    assert "25.017" in client.get(f"/inspections/{lot.pk}/grid/").text
    readings = api(shop.inspector).get(f"/api/v1/inspections/{lot.pk}/readings/").json()["results"]
    assert ("D", "25.017") in [(reading["characteristic"], reading["value"]) for reading in readings]


def test_comparing_lists_what_was_added_removed_and_changed(shop, api):
    by, first = shop.supervisor, shop.plan("10 ±0.05\n25H7")
    draft = revisions.start_revision(by=by, plan=first, reason="New drawing")
    services.remove_designation(by=by, characteristic=draft.characteristics.get(key="D"))
    services.add_characteristics(by=by, plan=draft, designations="20g6")
    services.change_plan(by=by, plan=draft, sampling="all")
    found = api(by).get(f"/api/v1/plans/{first.pk}/compare/{draft.pk}/").json()["results"]
    assert [(row["key"], row["action"]) for row in found] == [
        ("", "changed"),
        ("D", "removed"),
        ("d", "added"),
    ]
    assert found[0]["changes"] == [{"field": "sampling", "before": "3 per lot", "after": "Every piece"}]


def test_a_revision_needs_a_reason_and_there_is_one_draft_at_a_time(shop):
    by, plan = shop.supervisor, shop.plan()
    with refused("Give a reason"):
        revisions.start_revision(by=by, plan=plan, reason=" ")
    revisions.start_revision(by=by, plan=plan, reason="New drawing")
    with refused("Revision B is still a draft"):
        revisions.start_revision(by=by, plan=plan, reason="Another")


def test_a_copy_is_a_new_part_whose_unconfirmed_values_need_confirming_again(shop):
    by, plan = shop.supervisor, shop.draft("sprocket 16B-1 z19", changes={"df": {"places": 2}})
    services.confirm_characteristic(by=by, characteristic=plan.characteristics.get(key="ha"))
    copy = revisions.copy_plan(by=by, plan=plan, number="COPY")
    assert (str(copy), revisions.compare(plan, copy)) == ("COPY / A", [])
    with refused("unconfirmed"):
        services.release_plan(by=by, plan=copy)


@pytest.mark.parametrize(("number", "letters"), [(1, "A"), (26, "Z"), (27, "AA"), (53, "BA")])
def test_revision_letters(number, letters):
    assert revisions.revision_letters(number) == letters


def test_a_key_never_passes_from_one_feature_to_another(shop):
    first = shop.plan("Height: 10.8 0/-0.43\nFlats: 18 0/-0.43\nNo burrs: go/no-go")
    draft = revisions.start_revision(by=shop.supervisor, plan=first, reason="New drawing")
    for key in ("size", "check"):
        services.remove_designation(by=shop.supervisor, characteristic=draft.characteristics.get(key=key))
    lines = "Chamfer: 1 ±0.2\nHeight: 10.8 0/-0.2\nCrack test: go/no-go"
    services.add_characteristics(by=shop.supervisor, plan=draft, designations=lines)
    keys = dict(draft.characteristics.values_list("name", "key"))
    assert keys == {"Flats": "size#2", "Chamfer": "size#3", "Height": "size", "Crack test": "check#2"}
    assert {(each.name, each.action) for each in revisions.compare(first, draft)} == {
        ("Height", "changed"),
        ("No burrs", "removed"),
        ("Chamfer", "added"),
        ("Crack test", "added"),
    }


@pytest.mark.parametrize(
    ("before", "after", "keys"),
    [
        ("10 ±0.1\n10.2 ±0.1", "10.2 ±0.05\n8 ±0.1", ["size#2", "size#3"]),
        ("25g6\n25H7", "Bore: 25H7\n40h7", ["D", "d#2"]),
        ("Bore A: 25H7\nBore B: 25H7", "Bore C: 25H7\nBore A: 25H7", ["D#3", "D"]),
        ("24.98..25.02\nmax 0.05", "max 0.05\n39.9..40.1", ["size#2", "size#3"]),
    ],
)
def test_a_retyped_line_gets_its_own_key_back_and_no_other(shop, before, after, keys):
    draft = revisions.start_revision(by=shop.supervisor, plan=shop.plan(before), reason="Retyped")
    draft.characteristics.all().delete()
    services.add_characteristics(by=shop.supervisor, plan=draft, designations=after)
    assert [item.key for item in draft.characteristics.all()] == keys
