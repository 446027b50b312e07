"""Settings. Each one that a plant may change comes from the environment: see docs/running.md."""

from importlib.metadata import version
from pathlib import Path
from typing import Any

import django_stubs_ext
import environ

from qa_site import environment, folder

django_stubs_ext.monkeypatch()
env = environ.Env()
HERE = Path(__file__).parent

DATA_FOLDER = folder.data_folder()
DATA_FOLDER.mkdir(mode=0o700, parents=True, exist_ok=True)
DEMO = (DATA_FOLDER / folder.DEMO_MARK).exists()
if DEMO:
    environment.forget()  # the demo must never reach a real plant, or send a real email
MEDIA_ROOT = DATA_FOLDER / folder.FILES
STORAGES = {
    "default": environment.storage(),
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}

DEBUG = False
SECRET_KEY = env.str("GAUGEBOOK_SECRET_KEY", "") or folder.secret_key(DATA_FOLDER)
PUBLIC_URL, public_host = environment.public_url()
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]", *env.list("GAUGEBOOK_ALLOWED_HOSTS", default=[])]
if PUBLIC_URL:
    ALLOWED_HOSTS.append(public_host)
    CSRF_TRUSTED_ORIGINS = [PUBLIC_URL]
# The one address whose X-Forwarded headers are believed. See qa_site.serve.
PROXY = env.str("GAUGEBOOK_PROXY", "127.0.0.1" if environment.is_https() else "")
if environment.is_https():
    SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = LANGUAGE_COOKIE_SECURE = True
    SECURE_SSL_REDIRECT = True
    SECURE_SSL_HOST = PUBLIC_URL.removeprefix("https://")
    SECURE_REDIRECT_EXEMPT = ["^healthz$"]  # a monitor asks each process directly
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

MAX_REQUEST_BYTES = 64 * 2**20
MAX_HEADER_BYTES = 64 * 2**10
DATA_UPLOAD_MAX_MEMORY_SIZE = 5 * 2**20  # JSON, or a form without its files
DATA_UPLOAD_MAX_NUMBER_FIELDS = 10_000  # an import's preview has a few for each column
DATA_UPLOAD_MAX_NUMBER_FILES = 10

INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "bootstrap",
    "django_filters",
    "django_htmx",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "rest_framework",
    "standards",
    "inspections",
    "qa_site",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "inspections.accounts.middleware.content_security_policy",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "inspections.accounts.middleware.company_time_zone",
    "inspections.accounts.middleware.DenyByDefault",
]
ROOT_URLCONF = "qa_site.urls"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        # A wheel carries the templates inside this package; a checkout has them at the top.
        "DIRS": [HERE / "templates" if (HERE / "templates").is_dir() else HERE.parent / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": ["django.templatetags.i18n", "inspections.templatetags.gaugebook"],
            "context_processors": [
                "django.template.context_processors.i18n",
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "qa_site.views.site",
            ],
        },
    }
]
STATIC_URL = "/static/"
WHITENOISE_USE_FINDERS = True  # no collectstatic step

DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
database = environment.database(DATA_FOLDER / folder.DATABASE)
DATABASES: dict[str, dict[str, Any]] = {
    "default": {"CONN_MAX_AGE": None, "CONN_HEALTH_CHECKS": True, **database}
}
if "sqlite" in database["ENGINE"]:
    DATABASES["default"]["OPTIONS"] = {
        # Writers queue for the lock. A deferred transaction fails at once when it has to upgrade.
        "transaction_mode": "IMMEDIATE",
        "timeout": 300,  # the largest import holds the lock for a while
        # temp_store: an insert of many rows would otherwise write its undo log to a temporary file.
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL; PRAGMA temp_store=MEMORY",
    }
else:
    DATABASES["default"]["OPTIONS"] = {"connect_timeout": 5, **DATABASES["default"].get("OPTIONS", {})}

CELERY_BROKER_URL = env.str("CELERY_BROKER_URL", "") or f"sqla+sqlite:///{DATA_FOLDER / folder.BROKER}"
REDIS = CELERY_BROKER_URL.startswith(("redis://", "rediss://"))
cache: dict[str, Any] = {
    "BACKEND": "django.core.cache.backends.filebased.FileBasedCache",
    "LOCATION": DATA_FOLDER / "cache",
}
if REDIS:
    # By default kombu waits for ever on a Redis that hangs. A worker's own wait for a job is one second.
    timeouts = {"socket_connect_timeout": 2, "socket_timeout": 2}
    CELERY_BROKER_TRANSPORT_OPTIONS = {"max_retries": 0, **timeouts}
    cache = {
        "BACKEND": "django.core.cache.backends.redis.RedisCache",
        "LOCATION": CELERY_BROKER_URL,
        "KEY_PREFIX": "gaugebook",
        "OPTIONS": timeouts,
    }
CACHES = {"default": cache}  # every process of the plant sees it; see inspections.common.notices
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_WORKER_PREFETCH_MULTIPLIER = 1  # a job must not wait behind a long one while another worker is idle
CELERY_TASK_IGNORE_RESULT = True
CELERY_TASK_PUBLISH_RETRY = False  # the sweep queues again; an approval must not wait for a broker
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False

if EMAIL_URL := env.str("EMAIL_URL", ""):
    vars().update(environment.mail_server(EMAIL_URL))
EMAIL_TIMEOUT = 15  # Django's default is to wait for ever
DEFAULT_FROM_EMAIL = environment.sender(vars().get("EMAIL_HOST_USER"))

AUTHENTICATION_BACKENDS = ["inspections.accounts.throttle.ThrottledBackend"]
AUTH_USER_MODEL = "inspections.User"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("MinimumLength", "CommonPassword", "NumericPassword")
]
LOGIN_URL = LOGOUT_REDIRECT_URL = "sign-in"
LOGIN_REDIRECT_URL = "home"
# Browsers share cookies between ports, and a demo may run beside a real plant.
SESSION_COOKIE_NAME = "gaugebook_demo_session" if DEMO else "gaugebook_session"
CSRF_FAILURE_VIEW = "qa_site.views.stale_form"

LANGUAGE_CODE = "en"
LANGUAGES = [("en", "English"), ("vi", "Tiếng Việt")]
LANGUAGE_COOKIE_AGE = 365 * 24 * 3600
LOCALE_PATHS = [HERE / "locale"]
FORMAT_MODULE_PATH = "qa_site.formats"
TIME_ZONE = "UTC"

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "inspections.accounts.tokens.TokenAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["inspections.accounts.access.HasRole"],
    "DEFAULT_PARSER_CLASSES": [
        "inspections.common.api_defaults.ExactJSONParser",
        "rest_framework.parsers.FormParser",
        "rest_framework.parsers.MultiPartParser",
    ],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_FILTER_BACKENDS": ["django_filters.rest_framework.DjangoFilterBackend"],
    "DEFAULT_PAGINATION_CLASS": "inspections.common.api_defaults.Pagination",
    "DEFAULT_CONTENT_NEGOTIATION_CLASS": "inspections.common.api_defaults.Negotiation",
    "DEFAULT_SCHEMA_CLASS": "inspections.common.api_schema.Schema",
    "EXCEPTION_HANDLER": "inspections.common.api.handle_exception",
    "TEST_REQUEST_DEFAULT_FORMAT": "json",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Gaugebook API",
    "DESCRIPTION": "Sizes are strings, so that they keep their digits. Get a token from `tokens/`.",
    "VERSION": version("gaugebook"),
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "SERVE_INCLUDE_SCHEMA": False,
    "COMPONENT_SPLIT_REQUEST": True,
    "POSTPROCESSING_HOOKS": [],  # choices stay beside their field: several are called "status"
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {"django.request": {"level": "ERROR"}, "waitress.queue": {"level": "ERROR"}},
}
