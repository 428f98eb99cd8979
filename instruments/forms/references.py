from instruments.forms.common import CERTIFICATE, IDENTITY, WithOriginalFile
from instruments.models import (
    Adoption,
    Check,
    Reference,
    ReferenceCertificate,
)
from labsite.forms import RecordForm

REFERENCE_TERMS = ["dissipation_w_per_k", "self_heating", "interpolation", "hysteresis", "stem_conduction", "drift"]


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
