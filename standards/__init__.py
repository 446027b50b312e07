"""Designation -> limits -> verdict. Needs neither Django nor a database."""

from standards.designation import resolve
from standards.errors import DesignationError, InputError, ReadingError
from standards.numbers import parse_number
from standards.specification import Characteristic, Kind, Specification, ThreadForm
from standards.verdict import Verdict

__all__ = [
    "Characteristic",
    "DesignationError",
    "InputError",
    "Kind",
    "ReadingError",
    "Specification",
    "ThreadForm",
    "Verdict",
    "parse_number",
    "resolve",
]
