from django import forms

from instruments.models import (
    Adoption,
    Characterisation,
    Check,
    Item,
    Medium,
    Meter,
    MeterCertificate,
    Reference,
    ReferenceCertificate,
)
from labsite.forms import RecordForm

IDENTITY = ["code", "manufacturer", "model", "serial", "retired"]
CERTIFICATE = ["issuer", "number", "date", "valid_until", "k"]
REFERENCE_TERMS = ["dissipation_w_per_k", "self_heating", "interpolation", "hysteresis", "stem_conduction", "drift"]
METER_DRIFT = ["drift_percent_of_reading", "drift_percent_of_range", "full_range"]


class WithOriginalFile(RecordForm):
    upload = forms.FileField(label="Original file", required=False, help_text="It is kept as it is, with its SHA-256.")


class ReferenceForm(RecordForm):
    sections = [
        (
            "Uncertainty terms",
            "They enter the budget of every job that uses this reference. A term that is not decided gives a warning.",
            REFERENCE_TERMS,
        )
    ]

    class Meta:
        model = Reference
        fields = ["code", "kind", *IDENTITY[1:], *REFERENCE_TERMS]


class ReferenceCertificateForm(WithOriginalFile):
    sections = [
        ("Curve", "", ["coefficients", "min_c", "max_c", "u_rtpw_ohm"]),
        ("Table", "Each row is converted with the coefficients, to catch a slip in either.", ["rows", "kept_because"]),
    ]

    class Meta:
        model = ReferenceCertificate
        fields = [*CERTIFICATE, "coefficients", "min_c", "max_c", "u_rtpw_ohm", "rows", "kept_because"]


class CheckForm(RecordForm):
    class Meta:
        model = Check
        fields = ["date", "source", "rtpw_ohm", "u_ohm", "note"]


class AdoptionForm(RecordForm):
    class Meta:
        model = Adoption
        fields = ["rtpw_ohm", "date", "reason"]
        help_texts = {"date": "When the value was measured. Jobs from that day on use it, until the next certificate."}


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


class MediumForm(RecordForm):
    class Meta:
        model = Medium
        fields = ["code", "kind", "fluid", *IDENTITY[1:]]


class CharacterisationForm(WithOriginalFile):
    sections = [("Table", "", ["rows"])]

    class Meta:
        model = Characterisation
        fields = ["date", "report", "working_zone", "rows"]


class ItemForm(RecordForm):
    sections = [
        ("Display and probe", "", ["resolution", "unit", "sensor", "stem_diameter_mm", "sensor_length_mm"]),
    ]

    class Meta:
        model = Item
        fields = [
            *("customer", "kind", "manufacturer", "model", "serial", "tag"),
            *("resolution", "unit", "sensor", "stem_diameter_mm", "sensor_length_mm"),
        ]
