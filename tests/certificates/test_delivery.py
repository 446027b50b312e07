import socket
from datetime import timedelta
from unittest.mock import patch

import pytest
from django.utils import timezone

from inspections.accounts.services import save_company, save_customer
from inspections.certificates import services
from inspections.certificates.delivery import deliver, send_certificate
from inspections.certificates.models import Delivery
from inspections.common import jobs
from tests.shop import pdf_of, refused

CONTACTS = ["quality@example.com", "stores@example.com"]


@pytest.fixture(autouse=True)
def _contacts(shop):
    save_customer(by=shop.supervisor, customer=shop.buyer, contacts=CONTACTS)


def work(minutes_later=0):
    """What the sweep and the worker do, at that time."""
    moment = timezone.now() + timedelta(minutes=minutes_later)
    with (
        patch("django.utils.timezone.now", return_value=moment),
        patch.object(deliver, "delay", side_effect=deliver),
    ):
        jobs.queue(deliver, Delivery.owed())
    return list(Delivery.objects.values_list("status", "attempts"))


def test_each_contact_gets_the_issued_file_once(shop, smtp, signed_in):
    certificate = shop.certificate()
    assert work() == work(600) == [("sent", 1)] * 2
    deliver(Delivery.objects.first().pk)
    assert [message.recipients for message in smtp.messages] == [[address] for address in CONTACTS]
    message = smtp.messages[0]
    (attachment,) = message.iter_attachments()
    assert (attachment.get_filename(), attachment.get_content()) == (
        f"{certificate}.pdf",
        pdf_of(certificate),
    )
    assert (
        message.subject == f"Certificate of conformity {certificate} / Giấy chứng nhận phù hợp {certificate}"
    )
    assert f"Verify: https://qa.example.com/verify/{certificate.code}/" in message.text
    assert "Đơn hàng: PO-77" in message.text
    assert signed_in(shop.supervisor).get(certificate.get_absolute_url()).text.count("</span> Sent<") == 2


def test_a_server_that_is_down_is_tried_again_after_ever_longer_waits(shop, smtp):
    smtp.stop()
    shop.certificate()
    attempts = [work(minutes)[0][1] for minutes in (0, 0.9, 1.1, 5, 5.2, 21, 21.3)]
    assert attempts == [1, 1, 2, 2, 3, 3, 4]
    assert "ConnectionRefusedError" in Delivery.objects.first().error
    smtp.start()
    assert work(90) == [("sent", 5)] * 2
    assert len(smtp.messages) == 2


def test_after_six_attempts_it_shows_as_failed_until_it_is_sent_again(shop, smtp, signed_in):
    smtp.stop()
    certificate, client = shop.certificate(), signed_in(shop.supervisor)
    assert [work(300 * n) for n in range(8)][-1] == [("failed", 6)] * 2
    page = client.get(certificate.get_absolute_url()).text
    assert all(words in page for words in ("Failed", "ConnectionRefusedError", "Send again"))
    (tile,) = (
        t for t in client.get("/api/v1/dashboard/").json()["to_do"] if t["name"] == "failed_deliveries"
    )
    assert (tile["count"], certificate.number in client.get(tile["page"]).text) == (1, True)
    smtp.start()
    client.post(f"/certificates/{certificate.pk}/send/", {"to": CONTACTS[1]})
    assert work() == [("failed", 6), ("sent", 1)]


def test_an_unknown_mailbox_fails_at_once_and_a_busy_one_waits(shop, smtp):
    smtp.refusals = dict(zip(CONTACTS, ["550 No such user", "451 Try later"], strict=True))
    certificate = shop.certificate()
    assert work() == [("failed", 1), ("pending", 1)]
    assert [mail.error for mail in Delivery.objects.all()] == ["550 No such user", "451 Try later"]
    save_customer(by=shop.supervisor, customer=shop.buyer, contacts=["right@example.com"])
    assert work(2) == [("failed", 1), ("failed", 2)]
    send_certificate(by=shop.supervisor, certificate=certificate)
    assert work() == [("sent", 1)]


def test_an_email_that_kills_its_worker_runs_out_of_attempts(shop, smtp):
    save_customer(by=shop.supervisor, customer=shop.buyer, contacts=CONTACTS[:1])
    shop.certificate()
    for n in range(6):
        with patch("smtplib.SMTP.sendmail", side_effect=SystemExit), pytest.raises(SystemExit):
            work(300 * n)
    assert work(3000) == [("failed", 6)]


def test_with_no_mail_server_the_page_says_so_and_offers_a_link(shop, public, signed_in):
    certificate = shop.certificate()
    page = signed_in(shop.supervisor).get(certificate.get_absolute_url()).text
    assert "No mail server is set" in page
    assert f'value="https://qa.example.com/certificates/{certificate.pk}/"' in page
    assert not Delivery.objects.exists()
    with refused("No mail server"):
        send_certificate(by=shop.supervisor, certificate=certificate)


def test_it_goes_to_no_one_but_the_customers_contacts(shop, smtp, api):
    address = f"/api/v1/certificates/{shop.certificate().pk}/send/"
    assert api(shop.supervisor).post(address, {"to": "rival@example.com"}).status_code == 400
    assert api(shop.supervisor).post(address, {}).status_code == 200
    listed = api(shop.inspector).get(address.replace("send", "deliveries")).json()["results"]
    assert [row["to"] for row in listed] == CONTACTS


def test_the_customer_is_told_of_a_revocation_and_a_waiting_copy_never_leaves(shop, smtp):
    save_customer(by=shop.supervisor, customer=shop.buyer, language="vi")
    certificate = shop.certificate()
    services.revoke_certificate(by=shop.supervisor, certificate=certificate, reason="Sai mẻ")
    work()
    assert [message.subject for message in smtp.messages] == [
        f"Giấy chứng nhận {certificate} đã bị thu hồi"
    ] * 2
    assert "Lý do: Sai mẻ" in smtp.messages[0].text
    assert not list(smtp.messages[0].iter_attachments())


def test_the_customer_is_told_of_a_reissue(shop, smtp):
    old = shop.certificate()
    work()
    new = services.reissue_certificate(by=shop.supervisor, certificate=old, reason="Wrong order")
    pdf_of(new)
    work()
    assert len(smtp.messages) == 4
    assert f"It replaces {old}, no longer valid. Reason: Wrong order" in smtp.messages[-1].text
    with refused("not superseded"):
        send_certificate(by=shop.supervisor, certificate=old)


def test_names_stay_text_in_the_headers(shop, smtp):
    name = 'Đức "Thắng", <boss@example.com>\nBcc: spy@example.com'
    save_company(by=shop.supervisor, name=name, title="Title\r\nBcc: spy@example.com")
    shop.certificate()
    work()
    message = smtp.messages[0]
    assert (message.recipients, message["Bcc"]) == (CONTACTS[:1], None)
    assert [sender.addr_spec for sender in message["From"].addresses] == ["gaugebook@localhost"]


def test_contacts_are_typed_one_a_line_or_pasted_from_a_mail_program(shop, administrator, signed_in):
    def save(contacts):
        fields = {"name": "Buyer", "language": "en", "contacts": contacts}
        return signed_in(administrator).post(f"/settings/customers/{shop.buyer.pk}/", fields)

    assert "“stores” is not an email address." in save("a@example.com\r\nstores").text
    save("a@example.com\r\nStores <b@example.com>; a@example.com,")
    shop.buyer.refresh_from_db()
    assert shop.buyer.contacts == ["a@example.com", "b@example.com"]


def test_whoever_holds_a_forerunner_hears_that_it_is_void(shop, smtp):
    by, first = shop.supervisor, shop.certificate()
    work()
    second = services.reissue_certificate(by=by, certificate=first, reason="Order")
    third = services.reissue_certificate(by=by, certificate=second, reason="Heat")
    services.revoke_certificate(by=by, certificate=third, reason="Cracks")
    pdf_of(second), pdf_of(third)
    work()
    assert [message.subject.split(" / ")[0] for message in smtp.messages[2:]] == [
        f"Certificate {third} is revoked"
    ] * 2
    assert f"It replaces {second}, {first}, no longer valid." in smtp.messages[-1].text


def test_a_former_contact_who_was_sent_it_hears_of_the_revocation_and_the_record_stays(shop, smtp):
    certificate = shop.certificate()
    work()
    send_certificate(by=shop.supervisor, certificate=certificate)
    save_customer(by=shop.supervisor, customer=shop.buyer, contacts=["new@example.com", "New@example.com"])
    services.revoke_certificate(by=shop.supervisor, certificate=certificate, reason="Cracks")
    assert [status for status, _ in work()] == ["sent"] * 5
    assert [message.recipients[0] for message in smtp.messages[2:]] == ["New@example.com", *CONTACTS]


def test_a_server_that_never_answers_costs_one_time_out_not_one_for_each_email(shop, smtp, settings):
    smtp.stop()
    settings.EMAIL_TIMEOUT = 0.1
    shop.certificate()
    with socket.create_server(("127.0.0.1", smtp.port)):
        assert work() == [("pending", 1), ("pending", 0)]


def test_a_server_that_is_slow_to_take_the_message_gets_it_once(shop, smtp, settings):
    settings.EMAIL_TIMEOUT, smtp.delay = 0.5, 0.7
    save_customer(by=shop.supervisor, customer=shop.buyer, contacts=CONTACTS[:1])
    shop.certificate()
    assert work() == [("sent", 1)]


def test_an_email_that_was_called_off_too_late_stays_on_record(shop, smtp):
    certificate = shop.certificate()

    def send_while_revoked(*_):
        services.revoke_certificate(by=shop.supervisor, certificate=certificate, reason="Cracks")

    with patch("smtplib.SMTP.sendmail", side_effect=send_while_revoked):
        deliver(Delivery.objects.first().pk)
    assert Delivery.objects.get(is_revocation=False).status == "sent"


def test_a_revocation_reaches_whoever_holds_a_certificate_that_it_replaced(shop, smtp):
    first = shop.certificate()
    work()
    save_customer(by=shop.supervisor, customer=shop.buyer, contacts=["new@example.com"])
    pdf_of(
        second := services.reissue_certificate(by=shop.supervisor, certificate=first, reason="Heat number")
    )
    services.revoke_certificate(by=shop.supervisor, certificate=second, reason="Cracks")
    work()
    told = {mail.recipients[0] for mail in smtp.messages if "revoked" in mail.subject}
    assert told == {*CONTACTS, "new@example.com"}
