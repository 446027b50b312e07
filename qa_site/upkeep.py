"""`gaugebook backup`, `restore` and `recheck`."""

import argparse
import os
import signal
import sys
from pathlib import Path
from typing import Any

from inspections.common.disk import DRAFT_PREFIX
from qa_site import folder, startup


def backup(arguments: argparse.Namespace) -> None:
    data, path = folder.data_folder(), arguments.file
    startup.require_plant(data)
    if path.is_dir():
        sys.exit(f"{path} is a folder. Name the file to make, such as {path / 'plant.zip'}.")
    if path.exists() and not arguments.overwrite:
        sys.exit(f"{path} exists. Choose another name, or pass --overwrite.")
    _tidy_when_stopped()
    with startup.plain_errors(data):
        startup.start_django()
        from qa_site.backup.writing import back_up

        try:
            manifest = back_up(path, replace=arguments.overwrite)
        except OSError as error:
            about = "" if DRAFT_PREFIX in str(error) or not error.filename else f" ({error.filename})"
            sys.exit(f"No backup was made at {path}: {error.strerror or error}{about}.")
    _report(f"Backed up {data} to {path}", manifest)


def restore(arguments: argparse.Namespace) -> None:
    data, path = folder.data_folder(), arguments.file
    if held := [*folder.keys(data), *data.glob(folder.DEMO_MARK)]:
        sys.exit(
            f"{data} already holds {held[0].name}, and restore overwrites nothing. "
            "Set GAUGEBOOK_DATA to an empty folder."
        )
    os.environ["GAUGEBOOK_SECRET_KEY"] = "The backup brings the key, so none is to be made."
    _tidy_when_stopped()
    with startup.plain_errors(data):
        startup.start_django()
        from qa_site.backup import restoring

        try:
            manifest = restoring.restore(path)
        except OSError as error:
            sys.exit(f"{path} was not restored: {error.strerror or error}.")
    _report(f"Restored the backup of {manifest['made_at']} into {data}", manifest)
    from inspections.accounts.models import Sequence
    from inspections.certificates.models import Certificate

    if arguments.last_certificate:
        Sequence.skip_to("GB", *arguments.last_certificate)
    else:
        print(
            f"Its last certificate is {Certificate.objects.first() or 'none'}. If later ones were issued, "
            "restore into another empty folder with --last-certificate, or their numbers will be given again."
        )
    print("Whatever was done after that is not in it. Revoke again any certificate that was revoked since.")
    if manifest["demo"]:
        print("This is the demo: its passwords are public.", file=sys.stderr)


def _tidy_when_stopped() -> None:
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: sys.exit("Stopped."))


def _report(done: str, manifest: dict[str, Any]) -> None:
    rows = sum(table["rows"] for table in manifest["tables"].values())
    print(f"{done}. Rows: {rows:,}. Files: {len(manifest['files']):,}. Keys: {', '.join(manifest['keys'])}.")
    for name in manifest["missing_files"]:
        print(f"A record names this file, but the storage did not have it: {name}", file=sys.stderr)


def recheck(arguments: argparse.Namespace) -> int:
    try:
        return 1 if _faults_in(folder.data_folder()) else 0
    except SystemExit as stop:  # a scheduled job must be able to tell this from a changed record
        print(stop.code, file=sys.stderr)
        return 2


def _faults_in(data: Path) -> int:
    startup.require_plant(data)
    with startup.plain_errors(data):
        startup.start_django()
        startup.require_migrated()
        from inspections.review import recheck

        totals, faults = [], 0
        for kind, findings in (("Inspections", recheck.inspections()), ("PDFs", recheck.pdfs())):
            checked = 0
            for subject, fault in findings:
                checked += 1
                if fault:
                    faults += 1
                    print(f"{subject}: {fault}.")
            totals.append(f"{kind} checked: {checked:,}.")
    print(*totals, f"Faults: {faults:,}.")
    return faults
