"""The real `gaugebook` command, as a child process on a free loopback port."""

import json
import os
import re
import shutil
import signal
import subprocess
import sys
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from urllib.request import ProxyHandler, Request, build_opener

COMMAND = [sys.executable, "-m", "qa_site"]
QUICK_PASSWORDS = {"DJANGO_SETTINGS_MODULE": "tests.quick_passwords"}


def chromium():
    # The headless shell comes first: the whole browser builds a window for every test.
    first = os.environ.get("GAUGEBOOK_CHROMIUM", "chromium-headless-shell")
    return next(
        filter(None, map(shutil.which, (first, "chromium", "chromium-browser", "google-chrome"))), None
    )


def environment(data, **settings):
    outside = ("DJANGO_SETTINGS_MODULE", "CELERY_", "DATABASE_URL", "EMAIL_URL", "GAUGEBOOK_")
    inherited = {name: value for name, value in os.environ.items() if not name.startswith(outside)}
    return inherited | {"GAUGEBOOK_DATA": str(data), **settings}


def gaugebook(data, *arguments, **settings):
    command, env = [*COMMAND, *arguments], environment(data, **settings)
    return subprocess.run(command, env=env, capture_output=True, text=True, timeout=120)


def succeeds(data, *arguments, **settings):
    result = gaugebook(data, *arguments, **settings)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def eventually(probe, seconds=60):
    deadline = time.monotonic() + seconds
    while not (found := probe()):
        assert time.monotonic() < deadline, "It did not happen in time."
        time.sleep(0.1)
    return found


def children(server):
    table = subprocess.run(
        ["ps", "-A", "-o", "pid=,ppid="], capture_output=True, text=True, check=True
    ).stdout
    return [
        int(pid) for pid, parent in map(str.split, table.splitlines()) if int(parent) == server.process.pid
    ]


@dataclass
class Server:
    process: subprocess.Popen
    data: Path
    url: str
    greeting: str

    def fetch(self, path, body=None, method=None, *, token=None, language="en", kind="application/json"):
        headers = {"Content-Type": kind, "Accept-Language": language}
        if token:
            headers["Authorization"] = f"Token {token}"
        data = body if body is None or isinstance(body, bytes) else json.dumps(body).encode()
        request = Request(self.url + path, data, headers, method=method)
        with build_opener(ProxyHandler({})).open(request, timeout=60) as response:
            return json.load(response) if "json" in response.headers["Content-Type"] else response.read()

    def api(self, username, password="demo"):
        return self.api_with(
            self.fetch("/api/v1/tokens/", {"username": username, "password": password})["token"]
        )

    def api_with(self, token):
        return lambda path, *args, **options: self.fetch(f"/api/v1/{path}", *args, token=token, **options)


@contextmanager
def started(data, command, program=COMMAND, **settings):
    arguments = [*program, command, *([] if command == "worker" else ["--port", "0"])]
    env = environment(data, **settings)
    with subprocess.Popen(arguments, env=env, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield process
        finally:
            # A worker would first finish its job, or go on waiting for its broker.
            process.send_signal(signal.SIGKILL if command == "worker" else signal.SIGTERM)


def ready(process, data):
    greeting = ""
    while "Ctrl-C" not in greeting:
        line = process.stdout.readline()
        assert line, f"{process.args} ended: {greeting}"
        greeting += line
    return Server(process, data, re.search(r"http://127.0.0.1:\d+", greeting)[0], greeting)


@contextmanager
def running(data, command, program=COMMAND, **settings):
    with started(data, command, program, **settings) as process:
        yield ready(process, data)
