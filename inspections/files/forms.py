from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from inspections.common.text import language
from inspections.files import formats
from inspections.files.matching import LEFT_OUT, LENGTH_UNITS
from inspections.files.models import Import
from inspections.gauges.models import Gauge
from standards.text import translate

UNITS = [("", "–"), ("mm", "mm"), ("in", "inch")]


class FilesInput(forms.FileInput):
    allow_multiple_selected = True


class FilesField(forms.FileField):
    widget = FilesInput

    def clean(self, data: Any, initial: Any = None) -> list[Any]:
        return [super(FilesField, self).clean(file, initial) for file in data or [None]]


class UploadForm(forms.Form):
    files = FilesField(  # type: ignore[assignment]
        label=_("Drop a file here, or choose one"),
        help_text=_("CSV, TSV, xlsx, xls, ods, Q-DAS, QIF or Calypso. Choose both files of a pair together."),
    )


class DraftForm(UploadForm):
    number = forms.CharField(
        label=_("Part number"), required=False, help_text=_("If empty, the one in the file.")
    )
    name = forms.CharField(label=_("Part name"), required=False)
    unit = forms.ChoiceField(label=_("Unit, where the file states none"), choices=UNITS, required=False)


class ChoicesForm(forms.Form):
    """The preview's controls. Only what the person changed is handed on; the rest is still worked out."""

    unit = DraftForm.base_fields["unit"]
    first_piece = forms.IntegerField(
        label=_("Number its first piece"), min_value=1, max_value=10**6, required=False
    )
    leave_out_rest = forms.BooleanField(label=_("Leave out all that is not matched"), required=False)
    reason = forms.CharField(
        label=_("Reason for replacing readings that did not pass"), max_length=2000, required=False
    )

    def __init__(self, *args: Any, record: Import, **options: Any) -> None:
        super().__init__(*args, **{"initial": record.choices, **options})
        self.record, report = record, record.report
        self.columns, self.table = report.get("columns", []), report.get("table")
        wanted = {
            "unit": report.get("states_no_unit"),
            "leave_out_rest": any(not column["key"] for column in self.columns),
            "reason": report.get("needs_reason"),
        }
        for name in (name for name in wanted if not wanted[name] and not record.choices.get(name)):
            del self.fields[name]
        self.options = [self[name] for name in self.fields]

        keys: list[tuple[str, Any]] = [("", _("Choose…")), (LEFT_OUT, _("Leave out"))]
        keys += [
            (item.key, f"{item.balloon}. {item.symbol} {item.label}")
            for item in record.inspection.plan.judged
        ]
        gauges = [("", "–"), *Gauge.objects.filter(withdrawn=False).values_list("pk", "number")]
        units = [("", _("Unit")), *((unit, unit) for unit in LENGTH_UNITS)]
        self.rows = [
            {
                **column,
                "match": self._select(f"column{n}", column["name"], keys, column["key"]),
                "units": self._select(f"unit{n}", _("Unit"), units, column["unit"])
                if column["unit_in_doubt"]
                else None,
                "gauge": self._select(f"gauge{n}", _("Gauge"), gauges, column["gauge"])
                if gauges[1:]
                else None,
            }
            for n, column in enumerate(self.columns)
        ]
        if self.table:
            self._add_layout(self.table["layout"])

    def _add_layout(self, layout: dict[str, Any]) -> None:
        self.fields["heading_row"] = forms.IntegerField(
            label=_("Headings are in row"),
            min_value=1,
            max_value=10**6,
            initial=layout["heading_row"] or None,
            required=False,
        )
        self.layout = [
            self["heading_row"],
            self._select("shape", _("Shape"), _labels(formats.SHAPES), layout["shape"]),
        ]
        if len(sheets := self.table["sheets"]) > 1:
            self.layout.insert(
                0, self._select("sheet", _("Sheet"), [(s, s) for s in sheets], layout["sheet"])
            )
        roles = _labels(formats.ROLES)
        self.roles = [
            self._select(f"role{n}", heading, roles, role)
            for n, (heading, role) in enumerate(_roles(self.table))
        ]

    def _select(self, name: str, label: Any, choices: list[Any], initial: Any) -> forms.BoundField:
        widget = forms.Select({"aria-label": label})
        self.fields[name] = forms.ChoiceField(
            label=label, choices=choices, initial=initial, widget=widget, required=False
        )
        return self[name]

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        changed = {name: data[name] for name in self.changed_data if name in data}
        choices: dict[str, Any] = {field.name: data.get(field.name) for field in self.options}
        choices.update(columns={}, gauges={}, units={})
        for n, column in enumerate(self.columns):
            if f"column{n}" in changed:
                choices["columns"][column["id"]] = changed[f"column{n}"]
            if f"unit{n}" in changed:
                choices["units"][column["id"]] = changed[f"unit{n}"]
            if f"gauge{n}" in changed and (key := data.get(f"column{n}")) not in (None, "", LEFT_OUT):
                choices["gauges"][key] = int(changed[f"gauge{n}"] or 0) or None
        if self.table:
            choices["layout"] = self._layout(changed)
        return choices

    def _layout(self, changed: dict[str, Any]) -> dict[str, Any]:
        """Another sheet has its own headings, and other headings or another shape have their own roles."""
        layout = dict(self.record.choices.get("layout", {}))
        if "sheet" in changed:
            layout = {}
        if frame := {
            name: changed[name] or 0 for name in ("sheet", "heading_row", "shape") if name in changed
        }:
            return layout | frame | {"roles": {}}
        roles = {
            heading: changed[f"role{n}"]
            for n, (heading, _role) in enumerate(_roles(self.table))
            if f"role{n}" in changed
        }
        return layout | {"roles": layout.get("roles", {}) | roles}


def _roles(table: dict[str, Any]) -> list[tuple[str, str]]:
    return [(heading, table["layout"]["roles"][heading]) for heading in table["headings"]]


def _labels(labels: Any) -> list[tuple[str, str]]:
    return [(code, translate(label, language())) for code, label in labels.items()]
