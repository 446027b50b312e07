"""API tokens. Only their hashes are kept."""

import hashlib
import secrets
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _
from rest_framework import authentication, exceptions
from rest_framework.request import Request

from inspections.accounts import audit
from inspections.accounts.models import Action, Token, User
from inspections.accounts.throttle import Throttle, client


def digest(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()


@transaction.atomic
def issue_token(user: User, name: str = "") -> str:
    token = secrets.token_hex(20)
    stored = Token.objects.create(user=user, digest=digest(token), name=name)
    audit.log(user, Action.TOKEN_ISSUED, user, about=str(stored))
    return token


def revocable_by(user: User) -> QuerySet[Token]:
    tokens = Token.objects.select_related("user")
    return tokens if user.is_administrator else tokens.filter(user=user)


@transaction.atomic
def revoke_token(*, by: User, token: Token) -> None:
    audit.log(token.user, Action.TOKEN_REVOKED, by, about=str(token))
    token.delete()


class TokenAuthentication(authentication.TokenAuthentication):
    def authenticate(self, request: Request) -> Any:
        try:
            return super().authenticate(request)
        except exceptions.AuthenticationFailed:
            # A good token is not held up: a neighbour's stale script must not stop a measuring machine.
            Throttle(30, "token", client(request)).count()
            raise

    def authenticate_credentials(self, key: str) -> tuple[User, Token]:
        token = Token.objects.select_related("user").filter(digest=digest(key), user__is_active=True).first()
        if token is None:
            raise exceptions.AuthenticationFailed(_("This token is not valid."))
        return token.user, token
