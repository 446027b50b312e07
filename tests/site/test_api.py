import re
from contextlib import suppress
from io import StringIO
from urllib.error import HTTPError

from django.core.management import call_command

from inspections.accounts.models import today
from tests import contract
from tests.shop import pdf_of, text_in


def test_the_schema_is_valid_and_leaves_nothing_unexplained():
    call_command("spectacular", "--validate", "--fail-on-warn", stdout=(schema := StringIO()))
    assert "/api/v1/inspections/{id}/approve/" in schema.getvalue()


def test_lists_are_paged_and_filterable(shop, api, inspector):
    plan = shop.plan()
    approved, _open = shop.approved(shop.lot(plan)), shop.lot(plan)
    client = api(inspector)
    assert client.get("/api/v1/inspections/?page_size=1").json()["count"] == 2
    found = client.get("/api/v1/inspections/?status=approved&search=duc thang").json()["results"]
    assert [lot["id"] for lot in found] == [approved.pk]
    assert client.get("/api/v1/inspections/?status=lost").status_code == 400


def test_a_refusal_is_in_the_language_asked_for(shop, api, inspector):
    response = api(inspector).post(
        f"/api/v1/inspections/{shop.lot().pk}/submit/", headers={"Accept-Language": "vi"}
    )
    assert response.json() == {"detail": "Phiếu kiểm tra chưa đủ. Số đo còn thiếu: 3."}


def test_a_file_is_served_to_a_client_that_asks_for_its_type(shop, api, customer):
    certificate = shop.approved().certificates.get()
    pdf = pdf_of(certificate)
    response = api(customer).get(
        f"/api/v1/certificates/{certificate.pk}/pdf/", headers={"Accept": "application/pdf"}
    )
    assert response.getvalue() == pdf


def test_odd_input_is_a_400_and_never_a_crash(supervisor, api):
    client = api(supervisor)
    assert client.get("/api/v1/certificates/?inspection=1e40").status_code == 400
    for body in (r'{"number": "\ud83d"}', "[" * 100_000, '{"number": 1e99999999999999999999}', "[]", b"\xff"):
        assert client.post("/api/v1/parts/", body, content_type="application/json").status_code == 400
    response = client.post("/api/v1/parts/", {"number": None}, headers={"Accept-Language": "vi"})
    assert response.json() == {"number": ["Trường này không được là null."]}


def test_a_field_that_would_be_passed_over_is_refused(shop, api, supervisor):
    client, item, gauge = api(supervisor), shop.draft().characteristics.get(), shop.gauge()
    response = client.patch(
        f"/api/v1/characteristics/{item.pk}/", {"unit": "in", "uper": "1", "lower": "0.69"}
    )
    assert response.json()["detail"].startswith("“unit, uper” is not taken here.")
    assert client.get("/api/v1/limits/wires/?designation=M12-6g&wires=1").status_code == 400
    record, form = shop.rejected().nonconformance, {"cause": "Rust", "quantities.scrap": 100}
    assert client.post(f"/api/v1/nonconformances/{record.pk}/dispose/", form, "multipart").status_code == 200
    days = {"calibrated_on": today(), "due_on": today()}
    assert client.post(f"/api/v1/gauges/{gauge.pk}/calibrations/", {**days, "pass": False}).status_code == 400


def test_an_exact_filter_tells_l_1_from_l_10_and_an_unknown_one_is_refused(shop, api, inspector):
    client = api(inspector)
    for number in ("L-1", "L-10"):
        shop.approved(shop.lot(lot_number=number))
    for name in ("inspections", "certificates"):
        assert client.get(f"/api/v1/{name}/?search=L-1").json()["count"] == 2
        assert [
            row["lot_number"] for row in client.get(f"/api/v1/{name}/?lot_number=L-1").json()["results"]
        ] == ["L-1"]
        for address in (f"{name}/", f"exports/{name}.csv"):
            assert client.get(f"/api/v1/{address}?lot=L-1").status_code == 400


def test_a_program_can_tell_which_entry_was_refused_and_why(shop, api, inspector):
    client, address = api(inspector), f"/api/v1/inspections/{shop.lot().pk}/readings/"
    good = {"piece": 1, "characteristic": "size", "value": "10"}
    [far] = client.post(address, [good, good | {"piece": 2, "value": "100.2", "ask_if_far": True}]).json()[
        "entries"
    ]
    assert (far["index"], far["code"], far["suggestion"]) == (1, "far", "10.02")
    assert list(client.post(address, [good, good | {"piece": "two", "place": "x"}]).json()) == [
        "1.piece",
        "1.place",
    ]
    assert list(client.post("/api/v1/parts/", []).json()) == ["detail"]
    assert list(client.get("/api/v1/nothing/").json()) == ["detail"]


def test_the_api_shows_a_reviewer_what_the_page_does(shop, api, supervisor):
    gauge = shop.gauge(calibrated=-1)
    client, address = api(supervisor), f"/api/v1/inspections/{shop.submitted(gauge=gauge.pk).pk}/"
    assert "PREVIEW" in text_in(client.get(address + "preview/").content)
    assert client.get(address + "obstacles/").json() == {"obstacles": []}
    assert [r["recalled"] for r in client.get(address + "readings/?piece=2").json()["results"]] == [False]
    shop.calibrate(gauge, passed=False)
    assert "failed its calibration" in client.get(address + "obstacles/").json()["obstacles"][0]
    assert [r["recalled"] for r in client.get(address + "readings/?piece=2").json()["results"]] == [True]


def test_every_list_and_record_of_the_demo_is_as_the_schema_says(demo):
    supervisor, checked = demo.api("supervisor"), 0
    for path, operations in contract.description()["paths"].items():
        if "application/json" in operations.get("get", {}).get("responses", {}).get("200", {}).get(
            "content", {}
        ):
            address = re.sub(r"{\w+}", "1", path)
            with suppress(HTTPError):  # it needs a query, or the demo has no such record
                contract.check("get", address, 200, supervisor(address.removeprefix("/api/v1/")))
                checked += 1
    assert checked >= 40
