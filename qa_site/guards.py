"""Triggers by which the database itself refuses to rewrite history.

They are set after each `migrate`, not by a migration: SQLite drops a table's triggers whenever a migration
remakes the table, and a new column must be guarded too.
"""

from typing import Any

from django.db import connection, transaction

# Each table, what its rows are, and the one flag of a row that may go from true to false.
GUARDED = [
    ("inspections_reading", "A stored reading", "is_current"),
    ("inspections_auditentry", "An audit entry", None),
    ("inspections_digest", "The digest of an inspection", None),
]
_REFUSE = """
    CREATE OR REPLACE FUNCTION gaugebook_refuse() RETURNS trigger LANGUAGE plpgsql AS $$
    BEGIN RAISE integrity_constraint_violation USING MESSAGE = TG_ARGV[0]; END $$
"""


@transaction.atomic
def set_guards(**_: Any) -> None:
    tables = connection.introspection.table_names()
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            lift_guards()
        else:
            cursor.execute(_REFUSE)
        for table, rows, flag in GUARDED:
            if table in tables:
                columns = [c.name for c in connection.introspection.get_table_description(cursor, table)]
                for trigger in _triggers(table, columns, flag, f"'{rows} is never changed or deleted.'"):
                    cursor.execute(trigger)


def _triggers(table: str, columns: list[str], flag: str | None, message: str) -> list[str]:
    sqlite = connection.vendor == "sqlite"
    differs = "IS NOT" if sqlite else "IS DISTINCT FROM"
    changed = " OR ".join(f'NEW."{name}" {">" if name == flag else differs} OLD."{name}"' for name in columns)
    events = {"update": f"FOR EACH ROW WHEN ({changed})", "delete": "FOR EACH ROW"}
    if sqlite:
        # INSERT OR REPLACE deletes the old row without firing its trigger.
        events["insert"] = f"FOR EACH ROW WHEN EXISTS (SELECT 1 FROM {table} WHERE id = NEW.id)"
        create, refuse = "CREATE", f"BEGIN SELECT RAISE(ABORT, {message}); END"
    else:
        events["truncate"] = "FOR EACH STATEMENT"
        create, refuse = "CREATE OR REPLACE", f"EXECUTE FUNCTION gaugebook_refuse({message})"
    return [
        f"{create} TRIGGER {table}_guard_{event} BEFORE {event} ON {table} {when} {refuse}"
        for event, when in events.items()
    ]


def lift_guards() -> None:
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            for table, *_ in GUARDED:
                for event in ("update", "delete", "insert"):
                    cursor.execute(f"DROP TRIGGER IF EXISTS {table}_guard_{event}")
        else:
            cursor.execute("DROP FUNCTION IF EXISTS gaugebook_refuse CASCADE")
