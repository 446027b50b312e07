"""The product's settings for a real server, less the half second that each sign-in takes."""

from django.contrib.auth.hashers import PBKDF2PasswordHasher

from qa_site.settings import *  # noqa: F403


class Hasher(PBKDF2PasswordHasher):
    iterations = 1


PASSWORD_HASHERS = [f"{__name__}.Hasher"]
