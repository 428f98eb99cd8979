from rest_framework import serializers

from instruments import forms, models
from labsite.api.base import RecordSerializer

RECORD = ["id", "revision"]
DATED = [*RECORD, "voided_at", "void_reason"]


class WithOriginalFile(RecordSerializer):
    file: serializers.Field = serializers.PrimaryKeyRelatedField(
        read_only=True, help_text="Download it from `files/{id}/`."
    )
    upload = serializers.FileField(write_only=True, required=False, help_text="The original, in a multipart request.")


class ReferenceSerializer(RecordSerializer):
    class Meta:
        model = models.Reference
        fields = [*RECORD, *forms.ReferenceForm.Meta.fields]


class RowCheckSerializer(serializers.Serializer):
    t = serializers.FloatField(source="t_c")
    residual = serializers.FloatField(source="residual_k", allow_null=True)
    flagged = serializers.BooleanField()


class ReferenceCertificateSerializer(WithOriginalFile):
    row_checks = RowCheckSerializer(many=True, read_only=True)

    class Meta:
        model = models.ReferenceCertificate
        fields = [*DATED, "reference", *forms.ReferenceCertificateForm.Meta.fields, "row_checks", "file", "upload"]


class CheckSerializer(RecordSerializer):
    class Meta:
        model = models.Check
        fields = [*DATED, "reference", *forms.CheckForm.Meta.fields]


class AdoptionSerializer(RecordSerializer):
    class Meta:
        model = models.Adoption
        fields = [*DATED, "reference", *forms.AdoptionForm.Meta.fields]


class MeterSerializer(RecordSerializer):
    class Meta:
        model = models.Meter
        fields = [*RECORD, *forms.MeterForm.Meta.fields]


class MeterCertificateSerializer(WithOriginalFile):
    class Meta:
        model = models.MeterCertificate
        fields = [*DATED, "meter", *forms.MeterCertificateForm.Meta.fields, "file", "upload"]


class MediumSerializer(RecordSerializer):
    class Meta:
        model = models.Medium
        fields = [*RECORD, *forms.MediumForm.Meta.fields]


class CharacterisationSerializer(WithOriginalFile):
    class Meta:
        model = models.Characterisation
        fields = [*DATED, "medium", *forms.CharacterisationForm.Meta.fields, "file", "upload"]


class ItemSerializer(RecordSerializer):
    class Meta:
        model = models.Item
        fields = [*RECORD, *forms.ItemForm.Meta.fields]
