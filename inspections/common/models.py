from collections.abc import Collection
from decimal import Decimal
from typing import Any, Self

from django import forms
from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _

from inspections.common.text import fold, language, nfc
from standards import ReadingError, parse_number
from standards.numbers import digits

MAX_ID = models.BigAutoField.MAX_BIGINT  # SQLite cannot even look for a larger one
TAKEN: Any = {"unique": _("This is already in use. Choose another.")}


class Record(models.Model):
    """A row that services write through `store()`."""

    class Meta:
        abstract = True

    def store(self) -> Self:
        # A file is checked when it arrives, not each time that its record is saved.
        kept = [f.name for f in self._meta.fields if getattr(getattr(self, f.attname), "_committed", False)]
        self.full_clean(exclude=kept)
        self.save()
        return self

    def clean_fields(self, exclude: Collection[str] | None = None) -> None:
        for field in self._meta.fields:
            if isinstance(value := getattr(self, field.attname), str):
                setattr(self, field.attname, nfc(value))
        super().clean_fields(exclude)

    def lock(self) -> None:
        """Hold this row until the transaction ends, and read it afresh."""
        self.refresh_from_db(from_queryset=type(self)._default_manager.select_for_update())


class Job(models.Model):
    """A row that is also the queue's memory of some work: see `jobs`."""

    attempts = models.PositiveSmallIntegerField(default=0)
    queued_at = models.DateTimeField(null=True, blank=True)
    error = models.TextField(blank=True)

    class Meta:
        abstract = True


class SearchField(models.TextField[str, str]):
    """The named fields with their case and accents folded away, kept up to date on save."""

    def __init__(self, *sources: str, **options: Any) -> None:
        self.sources = sources
        super().__init__(**{"editable": False, "blank": True, **options})

    def pre_save(self, model_instance: models.Model, add: bool) -> str:
        return fold(" ".join(getattr(model_instance, source) for source in self.sources))


class TypedSize(forms.CharField):
    def has_changed(self, initial: Any, data: Any) -> bool:
        return super().has_changed(digits(initial) if isinstance(initial, Decimal) else initial, data)


class SizeField(models.Field[Decimal | str | None, Decimal | None]):
    """A Decimal kept as text: SQLite's decimal columns are floats, and `11.20` must stay `11.20`."""

    def __init__(self, verbose_name: Any = None, **options: Any) -> None:
        super().__init__(verbose_name, **{"null": True, "blank": True, **options})

    def get_internal_type(self) -> str:
        return "TextField"

    def from_db_value(self, value: str | None, *_: object) -> Decimal | None:
        return None if value is None else Decimal(value)

    def to_python(self, value: Any) -> Decimal | None:
        try:
            return None if value in self.empty_values else parse_number(value)
        except ReadingError as error:
            raise ValidationError(error.message(language())) from None

    def get_prep_value(self, value: Any) -> str | None:
        return digits(value if isinstance(value, Decimal) else self.to_python(value))

    def formfield(self, *args: Any, **options: Any) -> Any:
        widget = forms.TextInput({"inputmode": "decimal", "autocomplete": "off"})
        return super().formfield(
            *args, **{"form_class": TypedSize, "widget": widget, "empty_value": None, **options}
        )
