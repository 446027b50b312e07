import pytest

from inspections.files import services
from tests.files.uploads import PLAN, file


@pytest.fixture
def lot(shop):
    return shop.lot(shop.plan(PLAN))


@pytest.fixture
def upload(shop):
    def upload(lot, text, **choices):
        record = services.upload(by=shop.inspector, inspection=lot, files=[file(text)])
        return services.choose(by=shop.inspector, record=record, **choices) if choices else record

    return upload


@pytest.fixture
def confirm(shop):
    return lambda record: services.confirm(by=shop.inspector, record=record)
