"""The real command, with its real worker."""

import json
import os
import re
import signal
import socket
import sqlite3
import subprocess
from contextlib import closing
from urllib.error import HTTPError

import pytest

from tests.processes import children, eventually, gaugebook, running
from tests.shop import text_in

posix = pytest.mark.skipif(os.name != "posix", reason="It sends POSIX signals.")


def has_ended(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True).stdout
    return not state.strip() or state.startswith("Z")


def test_the_main_job_through_the_api(demo):
    supervisor, inspector, customer, stranger = map(
        demo.api, ("supervisor", "inspector", "customer", "customer2")
    )
    part = supervisor("parts/", {"number": "API-NUT", "designations": ["M12-6AZ"]})
    plan = f"plans/{part['draft_plan']}/"
    supervisor(plan + "characteristics/", {"designations": ["Height: 10.8 0/-0.43"]})
    supervisor(plan + "release/", {})

    buyer = inspector("customers/?search=duc+thang")["results"][0]
    fields = {
        "part": part["id"],
        "customer": buyer["id"],
        "order": "PO-1",
        "lot_number": "API-1",
        "quantity": 500,
    }
    lot_id = inspector("inspections/", fields)["id"]
    lot = f"inspections/{lot_id}/"
    values = {"D": "12.40", "D2": "11,398", "D1": "10.441", "plug_gauge": "pass", "size": "10.60"}
    entries = [
        {"piece": n, "characteristic": key, "value": v} for n in range(1, 6) for key, v in values.items()
    ]
    recorded = inspector(lot + "readings/", entries)
    assert recorded["verdict"] == "pass"
    assert [reading["value"] for reading in recorded["readings"][:3]] == ["12.40", "11.398", "10.441"]
    inspector(lot + "submit/", {})

    assert lot_id in [waiting["id"] for waiting in supervisor("dashboard/")["waiting"]]
    assert supervisor(lot + "approve/", {})["status"] == "approved"

    [certificate] = eventually(lambda: customer("certificates/?search=API-1")["results"])
    address = f"certificates/{certificate['id']}/pdf/"
    assert "11.198 … 11.398 mm TCVN 4683-5:2008, Table 2" in text_in(customer(address))
    with pytest.raises(HTTPError, match="404"):
        stranger(address)


def test_the_demo_is_a_plant_at_work(demo):
    supervisor = demo.api("supervisor")
    lots = supervisor("inspections/")["results"]
    assert {"open", "submitted", "approved", "rejected"} <= {lot["status"] for lot in lots}
    assert len({lot["opened_at"][:7] for lot in lots}) >= 3
    assert {"Lead screw Tr40x7", "Gearbox input shaft"} <= {
        part["name"] for part in supervisor("parts/")["results"]
    }
    assert {"conformity", "concession"} == {item["kind"] for item in supervisor("certificates/")["results"]}
    assert demo.api("customer")("certificates/")["count"] > 10


@posix
def test_a_killed_worker_is_replaced_and_takes_up_what_is_owed(demo):
    [worker] = children(demo)
    with closing(sqlite3.connect(demo.data / "gaugebook.sqlite3", timeout=30)) as database, database:
        database.execute("UPDATE inspections_certificate SET status = 'pending', file = '' WHERE id = 1")
    os.kill(worker, signal.SIGKILL)
    supervisor = demo.api("supervisor")
    eventually(lambda: supervisor("certificates/1/")["status"] == "ready")
    assert supervisor("certificates/1/pdf/").startswith(b"%PDF")
    assert children(demo) != [worker]


def test_serve_refuses_a_demo_folder(demo):
    result = gaugebook(demo.data, "serve", "--port", "0")
    assert result.returncode == 1
    assert "holds the demo" in result.stderr


@posix
def test_serve_needs_no_set_up_and_ctrl_c_stops_everything(tmp_path):
    with running(tmp_path, "serve") as server:
        link = re.search(r"one-time link: http://[^/]+(/setup/\w+/)", server.greeting)[1]
        assert b"Set up your plant" in server.fetch(link)
        assert b"--accent" in server.fetch("/static/gaugebook.css")
        with pytest.raises(HTTPError, match="404") as missing:
            server.fetch("/nowhere/")
        assert b"URLconf" not in missing.value.read()  # debug is off
        assert "already running" in gaugebook(tmp_path, "serve", "--port", "0").stderr
        [worker] = children(server)
        server.process.send_signal(signal.SIGINT)
        assert server.process.wait(30) == 0
    assert has_ended(worker)
    assert (tmp_path / "secret.key").stat().st_mode & 0o077 == 0
    assert not (tmp_path / "backups").exists()
    assert "holds a real plant" in gaugebook(tmp_path, "demo", "--port", "0").stderr


@posix
def test_the_worker_does_not_outlive_a_killed_server(tmp_path):
    with running(tmp_path, "serve") as server:
        [worker] = eventually(lambda: children(server))
        server.process.kill()
    assert eventually(lambda: has_ended(worker))


def test_a_separate_process_needs_a_broker_the_plants_key_and_a_migrated_database(tmp_path):
    broker = {"CELERY_BROKER_URL": "memory://"}
    assert "set CELERY_BROKER_URL" in gaugebook(tmp_path, "worker").stderr
    assert "it has no secret.key" in gaugebook(tmp_path, "web", "--port", "0", **broker).stderr
    assert "gaugebook migrate" in gaugebook(tmp_path, "worker", GAUGEBOOK_SECRET_KEY="k", **broker).stderr


def test_a_port_in_use_gets_a_plain_message(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        result = gaugebook(tmp_path, "serve", "--port", str(port))
    assert result.returncode == 1
    assert (
        result.stderr
        == f"Port {port} is in use. Stop the program that has it, or choose another with --port.\n"
    )


def test_limits_needs_no_data_folder(tmp_path):
    result = gaugebook(tmp_path / "none", "limits", "M12-6AZ", "--json")
    assert json.loads(result.stdout)["designation"] == "M12-6AZ"
    assert not (tmp_path / "none").exists()


def test_a_mistyped_command_or_folder_makes_no_plant(tmp_path):
    typo, recheck = gaugebook(tmp_path, "limit", "M12"), gaugebook(tmp_path, "recheck")
    assert (typo.returncode, recheck.returncode, list(tmp_path.iterdir())) == (2, 2, [])
    assert "'limits'" in typo.stderr
    assert "holds no plant" in recheck.stderr
