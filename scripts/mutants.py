"""Break the code that a signature rests on, one small change at a time, and see that a test fails.

    python scripts/mutants.py [SUBJECT ...]

It works on a copy of the checkout. Exits with 1 if a change goes unnoticed.
"""

import ast
import copy
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

# For each subject: its functions by file, and the tests that should notice.
SUBJECTS = {
    "verdict": ({"standards/verdict.py": "judge"}, "tests/standards/test_verdict.py"),
    "limits": (
        {
            "standards/tcvn4683_5/__init__.py": "fundamental_deviation",
            "standards/iso965/__init__.py": "_nut _bolt",
            "standards/tcvn6374/sprockets.py": "radial_runout axial_runout",
        },
        "tests/standards/test_metric_threads.py tests/standards/test_sprockets.py",
    ),
    "lot": (
        {
            "inspections/lots/assessment.py": "verdict _assess conforming_quantity",
            "inspections/lots/models.py": "in_force",
        },
        "tests/lots/test_lot_verdict.py tests/lots/test_readings.py tests/review/test_decisions.py",
    ),
    "four-eyes": (
        {"inspections/certificates/services.py": "obstacles_to_certifying _is_certified_for"},
        "tests/review tests/certificates/test_reissue.py",
    ),
    "isolation": (
        {
            "inspections/certificates/services.py": "visible_to",
            "inspections/accounts/access.py": "require has_permission",
            "inspections/accounts/middleware.py": "process_view",
        },
        "tests/certificates/test_issuing.py tests/certificates/test_customer.py tests/site/test_access.py",
    ),
}

# These only make a query slower, so no test of results can notice them.
HARMLESS = (
    "if checklist.destructive:  ->  if True:",
    "tests.filter(verdict__in=ReadingVerdict.values)  ->  tests.filter()",
)

SWAPS: dict[type, list[type]] = {
    **{ast.Lt: [ast.LtE, ast.Gt], ast.LtE: [ast.Lt], ast.Gt: [ast.GtE, ast.Lt], ast.GtE: [ast.Gt]},
    **{
        ast.Eq: [ast.NotEq],
        ast.NotEq: [ast.Eq],
        ast.Is: [ast.IsNot],
        ast.IsNot: [ast.Is],
        ast.In: [ast.NotIn],
    },
    **{ast.Add: [ast.Sub], ast.Sub: [ast.Add], ast.Mult: [ast.Div], ast.Div: [ast.Mult]},
    **{ast.And: [ast.Or], ast.Or: [ast.And], ast.BitOr: [ast.BitAnd]},
}
NAMES = {"any": "all", "all": "any", "min": "max", "max": "min"}


def changed(node: ast.AST, **fields: object) -> ast.AST:
    twin = copy.copy(node)
    vars(twin).update(fields)
    return twin


def variants(node: ast.AST) -> Iterator[ast.AST]:
    match node:
        case ast.Compare(ops=[operator]):
            yield from (changed(node, ops=[other()]) for other in SWAPS.get(type(operator), []))
        case ast.BinOp(op=operation) | ast.BoolOp(op=operation) | ast.AugAssign(op=operation):
            yield from (changed(node, op=other()) for other in SWAPS.get(type(operation), []))
        case ast.UnaryOp(op=ast.Not() | ast.USub(), operand=operand):
            yield operand
        case ast.If():
            yield from (changed(node, test=ast.Constant(truth)) for truth in (True, False))
        case ast.Name(id=name) if name in NAMES:
            yield changed(node, id=NAMES[name])
        case ast.Call(func=ast.Attribute(attr="filter"), keywords=conditions):
            yield from (
                changed(node, keywords=[c for c in conditions if c is not gone]) for gone in conditions
            )


def mutants(source: str, names: list[str]) -> Iterator[tuple[str, str]]:
    """Each as a description, and the whole file's new text."""
    tree = ast.parse(source)
    functions = [node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef) and node.name in names]
    assert {function.name for function in functions} == set(names)

    for node in (node for function in functions for line in function.body for node in ast.walk(line)):
        for variant in list(variants(node)):
            kind, fields, before = type(node), dict(vars(node)), ast.unparse(node).splitlines()[0]
            node.__class__, node.__dict__ = type(variant), dict(vars(variant))
            yield f"{fields['lineno']}: {before}  ->  {ast.unparse(node).splitlines()[0]}", ast.unparse(tree)
            node.__class__, node.__dict__ = kind, fields


def passes(folder: Path, tests: str) -> bool:
    command = [sys.executable, "-B", "-m", "pytest", "-qx", "-n0", "--ff", *tests.split()]
    environment = os.environ | {"PYTHONPATH": str(folder)}
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True).returncode == 0


def survivors(folder: Path, subject: str) -> int:
    files, tests = SUBJECTS[subject]
    assert passes(folder, tests), "The tests fail with nothing changed."
    count = survived = 0
    for name, functions in files.items():
        source = (path := folder / name).read_text(encoding="utf-8")
        for description, text in mutants(source, functions.split()):
            if description.endswith(HARMLESS):
                continue
            path.write_text(text, encoding="utf-8")
            count += 1
            if passes(folder, tests):
                survived += 1
                print(f"  unnoticed: {name}:{description}", flush=True)
        path.write_text(source, encoding="utf-8")
    print(f"{subject}: {count - survived} of {count} changes noticed", flush=True)
    return survived


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        checkout = Path(scratch, "checkout")
        shutil.copytree(ROOT, checkout, ignore=shutil.ignore_patterns(".*", "__pycache__"))
        sys.exit(any([survivors(checkout, subject) for subject in sys.argv[1:] or SUBJECTS]))  # noqa: C419
