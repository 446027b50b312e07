from typing import Any

from inspections.common.forms import RecordForm
from inspections.gauges.models import Calibration, Gauge

FIGURES = ["unit", "range_from", "range_to", "resolution", "uncertainty"]


class GaugeForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = Gauge
        fields = ["number", "name", "kind", *FIGURES, "withdrawn"]

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        if not self.instance.pk:
            del self.fields["withdrawn"]


class CalibrationForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = Calibration
        fields = ["calibrated_on", "passed", "due_on", "laboratory", "certificate_number", "certificate"]
