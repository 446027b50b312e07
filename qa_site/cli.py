"""The `gaugebook` command."""

import argparse
import gc
import os
import re
import sys
from importlib.metadata import version
from pathlib import Path

from qa_site import serve, startup, upkeep
from standards import command as limits
from standards.text import LANGUAGES

# Named, because Django would take a mistyped command as far as making a secret key.
DJANGOS = [
    "changepassword",
    "check",
    "clearsessions",
    "dbshell",
    "diffsettings",
    "makemigrations",
    "migrate",
    "sendtestemail",
    "shell",
    "showmigrations",
    "spectacular",
]


def port(text: str) -> int:
    if not text.isdecimal() or int(text) > 65535:
        raise argparse.ArgumentTypeError(f"{text} is not a port number (0 to 65535)")
    return int(text)


def certificate_number(text: str) -> tuple[int, int]:
    if not (found := re.fullmatch(r"GB-([0-9]{4})-([0-9]{5,8})", text)):
        raise argparse.ArgumentTypeError(f"{text} is not a number like GB-2026-00123")
    return int(found[1]), int(found[2])


def judge(arguments: argparse.Namespace) -> int:
    from inspections.files.formats import command  # the other commands start quicker without the readers

    return command.run(arguments)


def verify(arguments: argparse.Namespace) -> int:
    from qa_site import verify

    return verify.run(arguments)


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="gaugebook",
        description="Dimensional inspection, from a designation to a certificate.",
        epilog=f"These are passed on to Django: {', '.join(DJANGOS)}.",
    )
    parser.add_argument("--version", action="version", version=version("gaugebook"))
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    command = commands.add_parser("demo", help="run a sample plant, on this computer only")
    command.add_argument("--port", type=port, default=8000)
    command.set_defaults(run=serve.demo)

    for name, run, summary in (
        ("serve", serve.serve, "run your plant: the web server and the worker"),
        ("web", serve.web, "run a web server alone, as one of a plant's several processes"),
    ):
        command = commands.add_parser(name, help=summary)
        command.add_argument("--host", default="127.0.0.1", help="0.0.0.0 lets other devices in")
        command.add_argument("--port", type=port, default=8000)
        command.set_defaults(run=run)

    command = commands.add_parser("worker", help="run a worker alone, as one of a plant's several processes")
    command.set_defaults(run=serve.worker)

    command = commands.add_parser("backup", help="save the whole plant in one file, even while it runs")
    command.add_argument("file", type=Path, help="the zip file to make")
    command.add_argument("--overwrite", action="store_true", help="replace the file if it exists")
    command.set_defaults(run=upkeep.backup)

    command = commands.add_parser("restore", help="bring a backup back, into an empty data folder")
    command.add_argument("file", type=Path)
    command.add_argument(
        "--last-certificate",
        type=certificate_number,
        metavar="GB-2026-00123",
        help="the last number that was issued, if that was after the backup; numbering goes on from it",
    )
    command.set_defaults(run=upkeep.restore)

    command = commands.add_parser("recheck", help="check that no certified inspection or PDF has changed")
    command.set_defaults(run=upkeep.recheck)

    command = commands.add_parser("limits", help="show the limits of a designation, such as M12-6AZ")
    limits.add_arguments(command)
    command.set_defaults(run=limits.run)

    command = commands.add_parser("judge", help="judge a file of readings, with no database")
    command.add_argument("file", help="CSV, xlsx, xls, ods, Q-DAS, QIF or a Calypso table")
    command.add_argument("--designation", help="such as M12-6AZ; without it, the file's own limits are used")
    command.add_argument("--unit", choices=("mm", "in"), help="of lengths for which the file states none")
    command.add_argument("--json", action="store_true", help="print JSON in place of a table")
    command.add_argument("--language", choices=LANGUAGES, default="en")
    command.set_defaults(run=judge)

    command = commands.add_parser("verify", help="check that a PDF is the certificate that was issued")
    command.add_argument("file", metavar="CERTIFICATE.pdf")
    command.add_argument("--key", help="the issuer's public key file; without it, this installation's")
    command.set_defaults(run=verify)
    return parser


def main() -> None:
    gc.set_threshold(20_000)  # at the default of 700, collecting slows the start and frees little
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "qa_site.settings")
    words = ["--help"] if sys.argv[1:] in ([], ["help"]) else sys.argv[1:]
    if words[0] not in DJANGOS:
        arguments = make_parser().parse_args(words)
        sys.exit(arguments.run(arguments))

    from django.core.management import execute_from_command_line

    execute_from_command_line(sys.argv)
    if words[0] == "migrate":
        startup.make_signing_key()
