from typing import Any

from instruments.forms.common import CERTIFICATE, IDENTITY, WithOriginalFile
from instruments.models import (
    Meter,
    MeterCertificate,
)
from instruments.models.meters import table_columns
from labsite.fields import RowsFormField
from labsite.forms import RecordForm

METER_DRIFT = ["drift_percent_of_reading", "drift_percent_of_range", "full_range"]


class MeterForm(RecordForm):
    sections = [
        ("Measurement", "", ["resolution", "current_ma", "reverses_current", "temperature_coefficient"]),
        (
            "Drift by specification",
            "Used until there are two certificates; then drift is the change between them.",
            METER_DRIFT,
        ),
    ]

    class Meta:
        model = Meter
        fields = [*IDENTITY, "resolution", "current_ma", "reverses_current", "temperature_coefficient", *METER_DRIFT]
        labels = {"resolution": "Resolution (Ω)"}


class MeterCertificateForm(WithOriginalFile):
    sections = [("Table", "", ["rows"])]

    class Meta:
        model = MeterCertificate
        fields = [*CERTIFICATE, "ambient_c", "rows"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        table = self.fields["rows"]
        columns = table_columns(self.instance.meter.table_unit)
        self.fields["rows"] = RowsFormField(columns, label=table.label, help_text=table.help_text)
