"""The administrator's pages."""

from functools import partial
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from inspections.accounts import forms, invitations, services
from inspections.accounts.access import SignedInRequest, allow
from inspections.accounts.filters import NameFilter
from inspections.accounts.models import ADMINISTRATORS, EVERYONE, AuditEntry, Company, Customer, Role, User
from inspections.common.pages import bind, form_page, list_page, reporting
from inspections.common.uploads import file_response


@allow(ADMINISTRATORS)
def company(request: SignedInRequest) -> HttpResponse:
    def save(**fields: Any) -> None:
        services.save_company(by=request.user, **fields)
        messages.success(request, _("Saved."))

    form = bind(request, forms.CompanyForm, instance=Company.current())
    lot = request.GET.get("lot", "")  # whose approval waits for a change here
    then = reverse("inspection", args=[lot]) if lot.isascii() and lot.isdecimal() else "company"
    return form_page(request, form, save, then=then, template="accounts/company.html")


@allow(EVERYONE)
def logo(request: SignedInRequest) -> FileResponse:
    return file_response(Company.current().logo)


@allow(ADMINISTRATORS)
def users(request: SignedInRequest) -> HttpResponse:
    filters = NameFilter(request.GET, User.objects.select_related("customer"))
    return list_page(request, "accounts/users.html", filters)


@allow(ADMINISTRATORS)
def user(request: SignedInRequest, pk: int | None = None) -> HttpResponse:
    user = get_object_or_404(User, pk=pk) if pk else None
    customer = request.GET.get("customer")
    role = Role.CUSTOMER if customer else request.GET.get("role", Role.INSPECTOR)
    initial = {} if user else {"role": role, "customer": customer}
    form = bind(request, forms.UserForm if user else forms.NewUserForm, instance=user, initial=initial)

    def save(**fields: Any) -> str:
        saved = services.save_user(by=request.user, user=user, **fields)
        if user or saved.has_usable_password():
            return "users"
        if saved.email and invitations.can_email_links():
            invitations.email_link(user=saved)
        return reverse("invitation", args=[saved.pk])

    return form_page(
        request, form, save, template="accounts/user.html", back="users", title=user or _("New user")
    )


@allow(ADMINISTRATORS)
@never_cache
def invitation(request: SignedInRequest, pk: int) -> HttpResponse:
    person = get_object_or_404(User, pk=pk, is_active=True)
    if request.method == "POST":
        with reporting(request):
            invitations.email_link(user=person)
        return redirect(request.path)
    context = {
        "person": person,
        "path": invitations.link_path(person),
        "can_email": invitations.can_email_links(),
        "mail": person.invitations.last(),
    }
    return render(request, "accounts/invitation.html", context)


@allow(ADMINISTRATORS)
def customers(request: SignedInRequest) -> HttpResponse:
    return list_page(request, "accounts/customers.html", NameFilter(request.GET, Customer.objects.all()))


@allow(ADMINISTRATORS)
def customer(request: SignedInRequest, pk: int | None = None) -> HttpResponse:
    customer = get_object_or_404(Customer, pk=pk) if pk else None
    form = bind(request, forms.CustomerForm, instance=customer)
    save = partial(services.save_customer, by=request.user, customer=customer)
    title = customer or _("New customer")
    return form_page(request, form, save, then="customers", back="customers", title=title)


@allow(ADMINISTRATORS)
def audit_trail(request: SignedInRequest) -> HttpResponse:
    page = Paginator(AuditEntry.objects.select_related("by"), 50).get_page(request.GET.get("page"))
    return render(request, "accounts/audit.html", {"page": page})
