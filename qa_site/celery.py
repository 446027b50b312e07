import os

from celery import Celery

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "qa_site.settings")

app = Celery(
    "gaugebook",
    include=[
        "inspections.accounts.invitations",
        "inspections.certificates.delivery",
        "inspections.certificates.tasks",
        "inspections.files.tasks",
    ],
)
app.config_from_object("django.conf:settings", namespace="CELERY")
app.set_default()
