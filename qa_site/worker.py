"""The Celery worker, alone or as the child of `serve`."""

import logging
import os
import subprocess
import sys
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

logger = logging.getLogger(__name__)


@contextmanager
def supervised_worker() -> Iterator[None]:
    """Keep one worker running until the block ends."""
    stopping = threading.Event()

    def supervise() -> None:
        while not stopping.is_set():
            # Its own session keeps Ctrl-C from it: it ends when the pipe to its standard input closes.
            command = [sys.executable, "-P", "-m", __name__]
            with subprocess.Popen(command, stdin=subprocess.PIPE, start_new_session=True) as worker:
                while worker.poll() is None and not stopping.wait(0.2):
                    pass
            if not stopping.wait(1):
                logger.warning("The worker ended with status %s. Starting it again.", worker.returncode)

    supervisor = threading.Thread(target=supervise)
    supervisor.start()
    try:
        yield
    finally:
        stopping.set()
        supervisor.join()


def _end_with_parent() -> None:
    """The pipe closes even when the parent is killed. A task cut short is queued again by the sweep."""
    os.read(sys.stdin.fileno(), 1)
    os._exit(0)


def work() -> None:
    """One job at a time, in this process, so that its pulse can say which job it has."""
    # Celery's advice to pass --uid is of no use to whoever ran `gaugebook`.
    warnings.filterwarnings("ignore", "You're running the worker with superuser")

    from qa_site.celery import app

    if app.conf.broker_url.startswith("sqla+"):
        from kombu.transport.sqlalchemy import Transport

        # The embedded broker passes its transport options on to SQLAlchemy, which refuses this one.
        Transport.polling_interval = 0.1
    alone = ["--without-gossip", "--without-mingle", "--without-heartbeat"]
    app.start(["--quiet", "worker", "--pool=solo", "--concurrency=1", *alone])


if __name__ == "__main__":
    threading.Thread(target=_end_with_parent, daemon=True).start()
    work()
