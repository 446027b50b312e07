"""The standing cast."""

import gc
from unittest.mock import patch

import pytest
from django.db import connection
from django.utils import translation

from inspections.accounts.models import Company, Customer, Role
from inspections.accounts.tokens import issue_token
from qa_site.guards import lift_guards
from tests import contract
from tests.mail import smtp  # noqa: F401
from tests.processes import QUICK_PASSWORDS, running
from tests.shop import Shop, person

gc.set_threshold(20_000)  # as `gaugebook` does


def pytest_itemcollected(item):
    if {"db", "transactional_db"} & set(item.fixturenames) or item.get_closest_marker("django_db"):
        item.add_marker("database")


@pytest.fixture(autouse=True)
def _english():
    """A request leaves its language active in the thread."""
    with translation.override("en"):
        yield


@pytest.fixture(scope="session")
def django_db_setup(django_db_setup):
    """Let the flush after a test past the triggers. It sets them again, as `migrate` does."""
    flush = connection.ops.execute_sql_flush

    def flush_unguarded(statements):
        lift_guards()
        flush(statements)

    with patch.object(connection.ops, "execute_sql_flush", flush_unguarded):
        yield


@pytest.fixture(scope="session")
def demo(tmp_path_factory):
    """`gaugebook demo`. It is slow to make, so tests share it, and each adds lots of its own."""
    with running(tmp_path_factory.mktemp("demo"), "demo", **QUICK_PASSWORDS) as server:
        yield server


@pytest.fixture
def company(db):
    return Company(name="Test Works", address="1 Test Road\nBiên Hòa").store()


@pytest.fixture
def buyer(company):
    return Customer(name="Công ty Cơ khí Đức Thắng", address="Hải Phòng").store()


@pytest.fixture
def inspector(company):
    return person("inspector", Role.INSPECTOR)


@pytest.fixture
def colleague(company):
    return person("colleague", Role.INSPECTOR)


@pytest.fixture
def supervisor(company):
    return person("supervisor", Role.SUPERVISOR)


@pytest.fixture
def administrator(company):
    return person("administrator", Role.ADMINISTRATOR)


@pytest.fixture
def customer(buyer):
    return person("customer", Role.CUSTOMER, customer=buyer)


@pytest.fixture
def other_customer(company):
    return person("customer2", Role.CUSTOMER, customer=Customer(name="Other Drives").store())


@pytest.fixture
def shop(inspector, supervisor, buyer):
    return Shop(inspector, supervisor, buyer)


@pytest.fixture
def api():
    """api(user) is a client that sends that user's token."""
    return lambda user: contract.Client(headers={"Authorization": f"Token {issue_token(user)}"})


@pytest.fixture
def signed_in(client):
    def sign_in(user):
        client.force_login(user)
        return client

    return sign_in
