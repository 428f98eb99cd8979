from instruments.forms.common import CERTIFICATE, IDENTITY, WithOriginalFile
from instruments.models import (
    Meter,
    MeterCertificate,
)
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


class MeterCertificateForm(WithOriginalFile):
    sections = [("Table", "", ["rows"])]

    class Meta:
        model = MeterCertificate
        fields = [*CERTIFICATE, "ambient_c", "rows"]
