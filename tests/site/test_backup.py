"""`gaugebook backup` and `restore`."""

import errno
import json
import shutil
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import UTC, date, datetime
from pathlib import Path
from unittest.mock import patch
from uuid import UUID, uuid4
from zipfile import ZipFile

import psycopg
import pytest
from django.db import connection

from inspections import migrations
from qa_site import folder
from qa_site.backup import BackupError, restoring, tables
from qa_site.backup.writing import back_up
from tests.processes import eventually, gaugebook, running, succeeds
from tests.shop import pdf_of
from tests.site.plant import database_url, on_postgresql, on_sqlite


def query(data, statement):
    with closing(sqlite3.connect(data / "gaugebook.sqlite3")) as database, database:
        return database.execute(statement).fetchall()


def rows_in(data):
    """Every table as SQLite itself has it, the last ids among them."""
    names = query(data, "SELECT name FROM sqlite_master WHERE type = 'table' AND name != 'django_migrations'")
    rows = {name: query(data, f"SELECT * FROM {name} ORDER BY 1") for [name] in names}
    rows["sqlite_sequence"] = [(name, last) for name, last in rows["sqlite_sequence"] if last]
    return rows


def files_in(data):
    paths = [*folder.keys(data), *(path for path in (data / "files").rglob("*") if path.is_file())]
    return {path.relative_to(data): path.read_bytes() for path in paths}


@pytest.fixture(scope="module")
def demo_backup(demo, tmp_path_factory):
    """The backup of a running plant, with that plant's rows and files."""
    path, supervisor = tmp_path_factory.mktemp("backup") / "demo.zip", demo.api("supervisor")
    part = supervisor("parts/", {"number": uuid4().hex, "designations": ["A: 10 ±0.1", "B: 20 ±0.1"]})
    last = supervisor(f"plans/{part['draft_plan']}/")["characteristics"][-1]
    query(demo.data, f"DELETE FROM inspections_characteristic WHERE id = {last['id']}")  # its id stays taken
    (demo.data / "spare.p12").write_bytes(bytes(range(256)))
    eventually(lambda: demo.fetch("/healthz")["oldest_job_seconds"] is None)
    succeeds(demo.data, "backup", path, DATABASE_URL="nonsense://")  # which the demo ignores
    return path, rows_in(demo.data), files_in(demo.data)


def test_everything_comes_back_and_nothing_is_overwritten(demo, demo_backup, tmp_path):
    path, rows, files = demo_backup
    assert "with --last-certificate" in succeeds(tmp_path, "restore", path)
    assert rows_in(tmp_path) == rows
    assert files_in(tmp_path) == files
    assert {secret.stat().st_mode & 0o777 for secret in (path, *folder.keys(tmp_path))} == {0o600}
    assert succeeds(tmp_path, "recheck").endswith("Faults: 0.\n")
    with pytest.raises(sqlite3.IntegrityError, match="never changed"):
        query(tmp_path, "DELETE FROM inspections_reading")
    assert "holds the demo" in gaugebook(tmp_path, "serve", "--port", "0").stderr

    assert "pass --overwrite" in gaugebook(demo.data, "backup", path).stderr
    assert "overwrites nothing" in gaugebook(tmp_path, "restore", path).stderr
    for file in (*folder.keys(tmp_path), tmp_path / "DEMO"):
        file.unlink()
    assert "is not empty" in gaugebook(tmp_path, "restore", path).stderr
    assert rows_in(tmp_path) == rows


@pytest.fixture
def empty_postgresql(transactional_db):
    name = f"{connection.settings_dict['NAME']}_restored"
    with connection.cursor() as cursor:
        cursor.execute(f"DROP DATABASE IF EXISTS {name}")
        cursor.execute(f"CREATE DATABASE {name}")
        yield database_url(name)
        cursor.execute(f"DROP DATABASE {name} WITH (FORCE)")


def agree(postgresql, sqlite):
    match postgresql:
        case datetime():
            return postgresql == datetime.fromisoformat(sqlite).replace(tzinfo=UTC)
        case date():
            return postgresql == date.fromisoformat(sqlite)
        case UUID():
            return postgresql.hex == sqlite
        case dict() | list():
            return postgresql == json.loads(sqlite)
    return postgresql == sqlite


@on_postgresql
def test_a_sqlite_backup_restores_into_postgresql_and_work_goes_on(
    demo, demo_backup, empty_postgresql, tmp_path
):
    path, rows, files = demo_backup
    succeeds(tmp_path, "restore", path, DATABASE_URL=empty_postgresql)
    assert files_in(tmp_path) == files
    with psycopg.connect(empty_postgresql) as database:
        for table in rows.keys() - {"sqlite_sequence"}:
            columns = ", ".join(
                f'"{column[1]}"' for column in query(demo.data, f"PRAGMA table_info({table})")
            )
            restored = sorted(database.execute(f"SELECT {columns} FROM {table}"), key=lambda row: row[0])
            for row, original in zip(restored, rows[table], strict=True):
                assert all(map(agree, row, original)), (table, row, original)
        for table, last in rows["sqlite_sequence"]:
            next_id = database.execute(
                "SELECT nextval(pg_get_serial_sequence(%s, 'id'))", [table]
            ).fetchone()[0]
            assert next_id == last + 1, table

    with running(tmp_path, "serve", DATABASE_URL=empty_postgresql) as server:
        supervisor = server.api("supervisor")
        lot = supervisor("inspections/?status=submitted")["results"][-1]
        supervisor(f"inspections/{lot['id']}/approve/", {})
        eventually(lambda: supervisor(f"certificates/?inspection={lot['id']}&status=ready")["results"])
    assert succeeds(tmp_path, "recheck", DATABASE_URL=empty_postgresql).endswith("Faults: 0.\n")


def test_a_backup_is_of_one_moment_and_keeps_no_writer_waiting(plant, shop, tmp_path):
    pdf_of(shop.approved().certificates.get())
    lines, plan = tables.lines, shop.plan()

    def approve():
        shop.approved(shop.lot(plan))
        connection.close()

    def lines_after_an_approval(model):
        if model._meta.model_name in ("inspection", "reading", "certificate"):
            with ThreadPoolExecutor() as pool:
                pool.submit(approve).result()
        return lines(model)

    with patch.object(tables, "lines", lines_after_an_approval):
        back_up(tmp_path / "plant.zip")
    assert plan.inspections.count() == 3
    succeeds(tmp_path / "new", "restore", tmp_path / "plant.zip")
    assert succeeds(tmp_path / "new", "recheck") == "Inspections checked: 1. PDFs checked: 1. Faults: 0.\n"
    assert query(tmp_path / "new", "SELECT count(*) FROM inspections_reading") == [(3,)]


def test_a_failed_backup_leaves_the_last_one_and_a_lost_file_is_named(plant, shop, tmp_path):
    pdf_of(certificate := shop.approved().certificates.get())
    (plant.files / certificate.file.name).unlink()
    (place := tmp_path / "backups").mkdir()
    assert back_up(place / "plant.zip")["missing_files"] == [certificate.file.name]
    last = (place / "plant.zip").read_bytes()
    with patch("os.fsync", side_effect=OSError(errno.ENOSPC, "Full")), pytest.raises(OSError, match="Full"):
        back_up(place / "plant.zip", replace=True)
    with patch("os.link", side_effect=PermissionError), pytest.raises(FileExistsError):  # as on a USB stick
        back_up(place / "plant.zip")
    assert [path.read_bytes() for path in place.iterdir()] == [last]


def rewritten(path, target, *, without=None, add=None, **changes):
    with ZipFile(path) as old, ZipFile(target, "w") as new:
        members = {name: old.read(name) for name in old.namelist() if name != without} | (add or {})
        members["manifest.json"] = json.dumps(json.loads(members["manifest.json"]) | changes)
        for name, content in members.items():
            new.writestr(name, content)
    return target


def test_a_damaged_or_foreign_archive_is_refused_before_the_database_is_opened(demo_backup, tmp_path):
    path, bad = demo_backup[0], tmp_path / "bad.zip"
    whole = path.read_bytes()

    def assert_refused(words):
        with pytest.raises(BackupError, match=words):
            restoring.restore(bad)

    middle = len(whole) // 2
    for content in (b"", b"%PDF-1.4", whole[:middle], whole[:middle] + bytes(64) + whole[middle + 64 :]):
        bad.write_bytes(content)
        assert_refused("is damaged")
    for words, changes in (
        ("is damaged", {"without": "keys/secret.key"}),
        ("another program", {"application": "other"}),
        ("later release", {"format": 2}),
        ("later release", {"migrations": [["inspections", "9999_later"]]}),
        ("not those of any release", {"tables": {}}),
        ("not the name of a stored file", {"files": ["../x"], "add": {"files/../x": ""}}),
        ("not the name of a key", {"keys": ["../x.key"], "add": {"keys/../x.key": ""}}),
    ):
        rewritten(path, bad, **changes)
        assert_refused(words)


def test_a_restore_that_fails_can_be_tried_again(demo_backup, tmp_path):
    path, data = demo_backup[0], tmp_path / "new"
    bad = rewritten(path, tmp_path / "bad.zip", add={"tables/inspections_user.jsonl": ""})
    result = gaugebook(data, "restore", bad)
    assert result.returncode == 1
    assert "Traceback" not in result.stderr
    assert not files_in(data)
    assert not query(data, "SELECT name FROM sqlite_master")


LATER_MIGRATION = """
from django.db import migrations, models

class Migration(migrations.Migration):
    dependencies = [("inspections", "{last}")]
    operations = [
        migrations.AddField("reading", "celsius", models.IntegerField(default=0)),
        migrations.RunSQL("UPDATE inspections_reading SET celsius = 20"),
    ]
"""


@pytest.fixture
def later_release(tmp_path):
    """The settings of a release whose migration remakes the table of readings, and fills in a column."""
    copy = shutil.copytree(Path(migrations.__file__).parent, tmp_path / "code" / "later_migrations")
    (copy / "9999_later.py").write_text(LATER_MIGRATION.format(last=max(copy.glob("0*.py")).stem))
    (copy.parent / "later.py").write_text(
        "from qa_site.settings import *\nMIGRATION_MODULES = {'inspections': 'later_migrations'}"
    )
    return {"DJANGO_SETTINGS_MODULE": "later", "PYTHONPATH": str(copy.parent)}


@on_sqlite
def test_serve_backs_up_before_it_migrates_and_a_later_release_restores_that(
    plant, shop, later_release, tmp_path
):
    shop.approved()
    with closing(sqlite3.connect(plant.data / "gaugebook.sqlite3")) as copy:
        connection.connection.backup(copy)
    with running(plant.data, "serve", **later_release) as server:
        [path] = (plant.data / "backups").iterdir()
        assert str(path) in server.greeting
    assert b"celsius" not in ZipFile(path).read("manifest.json")
    assert "later release" in gaugebook(plant.data, "serve", "--port", "0").stderr

    succeeds(tmp_path / "new", "restore", path, **later_release)
    assert succeeds(tmp_path / "new", "recheck", **later_release).startswith("Inspections checked: 1.")
    for data in (plant.data, tmp_path / "new"):
        assert query(data, "SELECT value, celsius FROM inspections_reading") == [("10.0", 20)] * 3
        with pytest.raises(sqlite3.IntegrityError, match="never changed"):
            query(data, "UPDATE inspections_reading SET celsius = 21")


def test_numbers_issued_after_the_backup_are_not_given_again(demo_backup, tmp_path):
    said = succeeds(tmp_path, "restore", demo_backup[0], "--last-certificate", "GB-2099-00123")
    assert "Revoke again" in said
    assert query(tmp_path, "SELECT last FROM inspections_sequence WHERE prefix = 'GB' AND year = 2099") == [
        (123,)
    ]
