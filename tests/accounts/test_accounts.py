import unicodedata
from datetime import UTC, datetime
from unittest.mock import patch

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command

from inspections.accounts import audit, services
from inspections.accounts.models import Company, Customer, Token, User
from tests.shop import PASSWORD, picture, refused

SETUP = {
    "name": "Xưởng Cơ khí",
    "address": "Huế",
    "time_zone": "Europe/Berlin",
    "four_eyes": "on",
    "full_name": "Test Owner",
    "username": "owner",
    "password": PASSWORD,
}


def test_the_setup_link_creates_the_company_and_its_administrator_once(client, db):
    link = services.setup_path()
    assert client.get("/setup/guess/").status_code == 404
    assert "first certificate" in client.post(link, SETUP | {"logo": picture()}, follow=True).text
    assert User.objects.get().is_administrator
    assert (Company.current().name, Company.current().time_zone) == ("Xưởng Cơ khí", "Europe/Berlin")
    assert client.get("/logo/")["Content-Type"] == "image/png"
    assert client.get(link).status_code == 404


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("password", "short"),
        ("full_name", "山田"),
        ("name", "山田"),
        ("logo", SimpleUploadedFile("logo.png", b"<svg/>")),
    ],
)
def test_a_refused_setup_names_the_field_and_stores_nothing(client, db, field, value):
    response = client.post(services.setup_path(), SETUP | {field: value})
    assert list(response.context["form"].errors) == [field]
    assert not User.objects.exists()
    assert not Company.objects.exists()


def test_an_administrator_adds_a_customer_and_its_user(administrator, signed_in):
    client = signed_in(administrator)
    client.post(
        "/settings/customers/new/",
        {"name": unicodedata.normalize("NFD", "Đức Thắng"), "language": "vi", "is_active": "on"},
    )
    buyer = Customer.objects.get(name="Đức Thắng")
    assert "Đức Thắng" in client.get("/settings/customers/?search=DUC thang").text

    fields = {"name": "Test Buyer", "username": "buyer", "password": PASSWORD, "role": "customer"}
    assert "Choose the customer" in client.post("/settings/users/new/", fields).text
    client.post("/settings/users/new/", fields | {"customer": buyer.pk})
    assert client.login(username="buyer", password=PASSWORD)


def test_editing_a_user_keeps_the_password_and_never_shows_its_hash(administrator, inspector, signed_in):
    client, address = signed_in(administrator), f"/settings/users/{inspector.pk}/"
    assert inspector.password not in client.get(address).text
    client.post(
        address, {"name": inspector.name, "username": "inspector", "role": "supervisor", "is_active": "on"}
    )
    inspector.refresh_from_db()
    assert inspector.is_supervisor
    assert inspector.check_password(PASSWORD)
    [change] = audit.trail(inspector).get().changes
    assert (change["before"]["en"], change["after"]["vi"]) == ("Inspector", "Giám sát viên")


@pytest.mark.parametrize("change", [{"role": "inspector"}, {"is_active": False}])
def test_an_administrator_cannot_lock_themselves_out(administrator, change):
    with refused("Ask another administrator"):
        services.save_user(by=administrator, user=administrator, **change)


def test_changing_a_password_needs_the_present_one_and_ends_tokens(inspector, signed_in, api):
    client, program = signed_in(inspector), api(inspector)
    assert (
        "not your present" in client.post("/password/", {"present": "x", "password": "another phrase"}).text
    )
    assert (
        "is changed"
        in client.post("/password/", {"present": PASSWORD, "password": "another phrase"}, follow=True).text
    )
    assert program.get("/api/v1/parts/").status_code == 401


def test_a_token_needs_the_password_is_stored_hashed_and_dies_with_its_user(client, inspector):
    assert client.post("/api/v1/tokens/", {"username": "inspector", "password": "wrong"}).status_code == 400
    token = client.post("/api/v1/tokens/", {"username": "inspector", "password": PASSWORD}).json()["token"]
    assert Token.objects.get().digest != token
    headers = {"Authorization": f"Token {token}"}
    assert client.get("/api/v1/parts/", headers=headers).status_code == 200
    User.objects.update(is_active=False)
    assert client.get("/api/v1/parts/", headers=headers).status_code == 401


def test_times_are_shown_in_the_zone_of_the_company(shop, supervisor, signed_in):
    with patch("django.utils.timezone.now", return_value=datetime(2026, 3, 1, 17, 30, tzinfo=UTC)):
        plan = shop.plan()
    assert "2026-03-02 00:30" in signed_in(supervisor).get(plan.get_absolute_url()).text


def test_a_password_set_on_the_command_line_ends_tokens_too(inspector, api):
    client = api(inspector)
    with patch("getpass.getpass", return_value="another long phrase"):
        call_command("changepassword", "inspector")
    assert client.get("/api/v1/parts/").status_code == 401
