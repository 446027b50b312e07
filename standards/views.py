"""The limits page. All that it shows is in its address, so any state of it can be shared."""

from typing import Any

from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import render
from django.utils.translation import get_language
from django.views.decorators.http import require_safe

from standards import calculators
from standards.designation import MAX_LENGTH, resolve, suggest
from standards.drawings import draw
from standards.errors import DesignationError, InputError
from standards.families import FAMILIES
from standards.listing import HEADINGS, Listing
from standards.numbers import digits
from standards.shapes import ShaftEnd
from standards.specification import Specification
from standards.tcvn4243.torque import STRESSES
from standards.text import translate


@require_safe
def limits(request: HttpRequest) -> HttpResponse:
    typed, language = request.GET.get("designation", "").strip(), get_language()
    context: dict[str, Any] = {"typed": typed[: MAX_LENGTH + 1]}
    if not typed:
        context["families"] = [(translate(family.name, language), family.examples) for family in FAMILIES]
        context["torque"] = _torque(request.GET, {}, language)
    else:
        try:
            context |= _result(resolve(typed), request.GET, language)
        except DesignationError as error:
            context |= {"refusal": translate(error.reason, language), "choices": error.suggestions}
    return render(request, "standards/limits.html", context)


@require_safe
def suggestions(request: HttpRequest) -> HttpResponse:
    choices = suggest(request.GET.get("designation", ""))
    return render(request, "standards/choices.html", {"choices": choices})


def _result(specification: Specification, query: QueryDict, language: str) -> dict[str, Any]:
    context: dict[str, Any] = {
        "listing": Listing.of(specification, language),
        "headings": {column: translate(heading, language) for column, heading in HEADINGS.items()},
        "unconfirmed": [key for key, each in specification.items() if each.unconfirmed],
        "drawings": draw(specification, language),
    }
    if keys := calculators.pitch_diameter_keys(specification):
        context["wires"] = {"keys": keys, **_wires(specification, query, language)}
    if isinstance(specification.shape, ShaftEnd):
        factor = specification.shape.factor
        defaults = {"diameter": digits(specification["d"].nominal), "K": digits(factor) or ""}
        context["torque"] = _torque(query, defaults, language)
    return context


def _wires(specification: Specification, query: QueryDict, language: str) -> dict[str, Any]:
    try:
        return {"asked": query, "answer": calculators.over_wires(specification, query)}
    except InputError as error:
        return {"asked": query, "problem": error.message(language)}


def _torque(query: QueryDict, defaults: dict[str, Any], language: str) -> dict[str, Any]:
    asked = {**defaults, **query.dict()}
    if not (asked.get("K") or asked.get("hardness")):
        asked.setdefault("strength", "500")
    context: dict[str, Any] = {"asked": asked, "factors": [str(factor) for factor in STRESSES]}
    if asked.get("diameter") or asked.get("torque"):
        try:
            context["answer"] = calculators.torque(asked, language)
        except InputError as error:
            context["problem"] = error.message(language)
    return context
