from django import forms

from labsite.forms import RecordForm

IDENTITY = ["code", "manufacturer", "model", "serial", "retired"]


CERTIFICATE = ["issuer", "number", "date", "valid_until", "k"]
TRACEABILITY = ["from_national_institute", "upstream"]
TRACEABILITY_SECTION = ("Traceability", "The chain on the equipment's page is drawn from this.", TRACEABILITY)


class WithOriginalFile(RecordForm):
    upload = forms.FileField(label="Original file", required=False, help_text="It is kept as it is, with its SHA-256.")
