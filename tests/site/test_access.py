"""Every route, with every role."""

import re
from http.cookies import Morsel

import pytest
from django.http import HttpResponse
from django.test import Client
from django.urls import URLPattern, get_resolver, path, reverse
from rest_framework.response import Response
from rest_framework.views import APIView

from inspections.accounts.tokens import issue_token

ROLES = ["visitor", "customer", "inspector", "supervisor", "administrator"]

# The least role that each route admits, written out here so that the code cannot vouch for itself.
# An API route is listed with the method, where its methods differ.
LEAST = {
    "visitor": """
        healthz language setup sign-in sign-out password-forgotten password-set
        verify verification public-keys api-schema api-docs POST:api-token-list
    """,
    "customer": """
        home password logo certificates certificate-pdf limits api-limits
        api-certificate-list api-certificate-detail api-certificate-pdf api-export
        certificate certificates-zip api-certificate-data api-certificate-zip
        tokens token-revoke api-token-list api-token-detail
    """,
    "inspector": """
        work inspections inspection inspection-new inspection-edit grid grid-sync submit notes photo severity
        parts part plan plan-compare plan-drawing gauges gauge calibration-certificate recall
        nonconformances nonconformance certificate-status upload import import-progress import-discard
        inspection-report first-article api-inspection-report api-inspection-first-article
        api-certificate-history api-certificate-deliveries
        chart api-statistics api-warnings studies study study-grid study-sync study-finish study-pdf
        GET:api-study-list GET:api-study-detail api-study-history api-study-readings api-study-finish
        api-study-pdf
        api-import-list api-import-detail api-import-confirm api-import-file
        api-inspection-export api-inspection-sheet api-plan-sheet
        api-inspection-list api-inspection-detail api-inspection-readings api-inspection-pieces
        api-inspection-notes api-inspection-photo api-inspection-submit api-inspection-history
        GET:api-customer-list GET:api-customer-detail api-customer-history
        GET:api-gauge-list GET:api-gauge-detail api-gauge-history api-gauge-certificate api-gauge-recall
        GET:api-part-list GET:api-part-detail api-part-history GET:api-part-severity
        api-plan-list GET:api-plan-detail api-plan-history api-plan-compare api-plan-drawing
        api-characteristic-list GET:api-characteristic-detail
        api-nonconformance-list api-nonconformance-detail api-nonconformance-history
    """,
    "supervisor": """
        dashboard approve return reject cancel certificate-preview certificate-retry dispose severity-set
        part-new part-edit plan-preview plan-add plan-edit plan-release plan-discard plan-revise plan-copy
        characteristic characteristic-tick characteristic-confirm characteristic-remove
        gauge-new gauge-edit gauge-calibrate calibration-strike-out api-gauge-strike-out
        certificate-send certificate-revoke certificate-reissue
        api-certificate-send api-certificate-revoke api-certificate-reissue
        baseline baseline-remove api-baseline study-new study-import study-reopen study-discard
        api-study-list api-study-detail api-study-from-file api-study-reopen
        part-from-file api-part-from-file api-inspection-obstacles api-inspection-preview
        api-dashboard api-inspection-approve api-inspection-return api-inspection-reject api-inspection-cancel
        api-gauge-list api-gauge-detail api-gauge-calibrations api-part-list api-part-detail api-part-severity
        api-plan-detail api-plan-characteristics api-plan-release api-plan-revise api-plan-copy
        api-characteristic-detail api-characteristic-confirm api-nonconformance-dispose api-certificate-retry
    """,
    "administrator": """
        company users user user-new customers customer customer-new audit invitation
        certificate-settings key-replace api-customer-list api-customer-detail
    """,
}
LEAST_ROLE = {name: role for role, names in LEAST.items() for name in names.split()}


def routes(resolver=None):
    for pattern in (resolver or get_resolver()).url_patterns:
        yield from [pattern] if isinstance(pattern, URLPattern) else routes(pattern)


def methods(view):
    if hasattr(view, "actions"):
        return [method for method in view.actions if method != "head"]
    return [method for method in ("get", "post") if not hasattr(view, "cls") or hasattr(view.cls, method)]


@pytest.mark.parametrize("role", ROLES)
def test_each_route_admits_exactly_its_roles(role, request, company, settings):
    user = None if role == "visitor" else request.getfixturevalue(role)
    browser, wrong = Client(), []
    program = Client(headers={"Authorization": f"Token {issue_token(user)}"} if user else {})
    for route in routes():
        # No record has this number: an admitted role gets as far as a 404.
        address = reverse(route.name, kwargs=dict.fromkeys(route.pattern.regex.groupindex, 999_999))
        name = re.sub(r"(?<=limits)-.*", "", route.name)
        for method in methods(route.callback):
            if user and not browser.cookies.get(settings.SESSION_COOKIE_NAME, Morsel()).value:
                browser.force_login(user)  # at first, and after signing out
            response = getattr(program if name.startswith("api-") else browser, method)(address)
            turned_away = response.status_code in {401, 403} or "/sign-in/?next=" in response.get(
                "Location", ""
            )
            least = LEAST_ROLE.get(f"{method.upper()}:{name}") or LEAST_ROLE[name]
            if turned_away != (ROLES.index(role) < ROLES.index(least)):
                wrong.append((method, address, response.status_code))
    assert not wrong


def test_the_list_above_names_no_route_that_is_gone():
    assert {name.split(":")[-1] for name in LEAST_ROLE} <= {route.name for route in routes()}


class ForgottenView(APIView):
    def get(self, request):
        return Response("secret")


urlpatterns = [
    path("page/", lambda request: HttpResponse("secret")),
    path("api/", ForgottenView.as_view()),
    *get_resolver("qa_site.urls").url_patterns,
]


@pytest.mark.urls(__name__)
@pytest.mark.parametrize("address", ["/page/", "/api/"])
def test_a_route_that_names_no_roles_is_closed_even_to_an_administrator(address, administrator, signed_in):
    assert signed_in(administrator).get(address).status_code == 403


def test_there_is_no_django_admin_to_edit_records_through(administrator, signed_in):
    assert signed_in(administrator).get("/admin/").status_code == 404


def test_the_api_asks_a_visitor_to_sign_in_and_tells_a_wrong_role_no(client, customer, api):
    assert [each.get("/api/v1/parts/").status_code for each in (client, api(customer))] == [401, 403]


def test_a_visitor_is_sent_to_sign_in_and_then_back(client, db):
    assert client.get("/certificates/").url == "/sign-in/?next=/certificates/"
    assert client.get("/certificates/", headers={"HX-Request": "true"})["HX-Refresh"] == "true"
