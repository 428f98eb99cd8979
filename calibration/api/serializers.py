import json
from typing import Any

from drf_spectacular.utils import extend_schema_field
from pydantic import Field
from rest_framework import serializers

from calibration.forms.jobs import JOB_FIELDS, TEST_FIELDS
from calibration.forms.methods import ScopeEntryForm
from calibration.models import Job, Method, MethodVersion, Point, Reading, ScopeEntry
from calibration.models.methods import SETTING_NAMES
from calibration.procedures.montecarlo import MonteCarloCheck
from calibration.procedures.results import Results
from calibration.services.results import State
from labsite.api.base import Number, ReasonSerializer, RecordSerializer
from labsite.units import UNIT_SYMBOLS


class SettingsSerializer(RecordSerializer):
    class Meta:
        model = MethodVersion
        fields = ["id", "number", *SETTING_NAMES]


class SettingChangeSerializer(serializers.Serializer):
    setting = serializers.CharField()
    before = serializers.CharField()
    after = serializers.CharField()


class MethodVersionSerializer(SettingsSerializer):
    state = serializers.CharField(help_text="`draft`, `approved` or `rejected`.")
    changes = SettingChangeSerializer(many=True, help_text="From the version that was in use when it was proposed.")

    class Meta(SettingsSerializer.Meta):
        fields = [
            *SettingsSerializer.Meta.fields,
            *(
                "state",
                "changes",
                "reason",
                "proposed_by",
                "created_at",
                "decided_by",
                "decided_at",
                "rejection_reason",
            ),
        ]


class MethodSerializer(RecordSerializer):
    settings = SettingsSerializer(
        source="current",
        required=False,
        help_text="The approved version, which jobs name. A change to it makes a draft.",
    )
    draft = MethodVersionSerializer(read_only=True, allow_null=True)
    reason = serializers.CharField(write_only=True, required=False, max_length=500, help_text="For the change.")

    class Meta:
        model = Method
        fields = ["id", "revision", "name", "kind", "retired", "settings", "draft", "reason"]

    def validate(self, values: dict[str, Any]) -> dict[str, Any]:
        values["settings"] = values.pop("current", None)
        return values


class PointSerializer(RecordSerializer):
    number = serializers.IntegerField(read_only=True)
    nominal = Number(source="nominal_c", required=False, help_text="At fixed points it follows from `cell`.")

    class Meta:
        model = Point
        fields = [
            "number",
            "nominal",
            "medium",
            "cell",
            "position",
            "stage",
            "emergent_degrees",
            "column_mm",
            "specified_stem_c",
        ]


class JobSerializer(RecordSerializer):
    points = PointSerializer(many=True, source="standing_points", required=False)
    kind = serializers.CharField(source="item.kind", read_only=True, help_text="It decides which other fields apply.")
    beside: serializers.Field = serializers.PrimaryKeyRelatedField(
        queryset=Job.objects.all(),
        write_only=True,
        required=False,
        help_text="A job whose run this new one joins, taking over its day, references, meter and points.",
    )

    class Meta:
        model = Job
        fields = [
            "id",
            "revision",
            "state",
            "kind",
            *JOB_FIELDS,
            *TEST_FIELDS,
            "points",
            "run",
            "beside",
            "return_comment",
        ]
        extra_kwargs = {"measured_on": {"required": False}}

    def validate(self, values: dict[str, Any]) -> dict[str, Any]:
        values["points"] = values.pop("standing_points", None)
        return values


class CustomerPointSerializer(PointSerializer):
    class Meta(PointSerializer.Meta):
        fields = ["number", "nominal"]


class CustomerJobSerializer(RecordSerializer):
    """Progress only."""

    points = CustomerPointSerializer(many=True, source="standing_points")

    class Meta:
        model = Job
        fields = ["id", "state", "item", "order_reference", "received_on", "points"]


@extend_schema_field({"oneOf": [{"type": "string", "example": "149.596"}, {"type": "number"}]})
class ValueAsSent(serializers.Field):
    def to_representation(self, reading: Reading) -> Any:
        return json.loads(reading.value) if reading.sent_as_number else reading.value


class NewReadingSerializer(serializers.Serializer):
    """For the schema only: calibration.channels checks a batch, at a fraction of a serializer's cost."""

    point = serializers.IntegerField(required=False, help_text="From 1. None for `ambient` and `humidity`.")
    channel = serializers.CharField(
        help_text="`ref1`, `ref2`, `item`, `ambient`, `humidity`; "
        "`item2`… of a logger, `aux1`… of glass, `item_high` of an SPRT."
    )
    value = ValueAsSent(source="*")
    unit = serializers.ChoiceField(list(UNIT_SYMBOLS))
    polarity = serializers.ChoiceField(["+", "-"], required=False, help_text="The direction of the measuring current.")
    taken_at = serializers.DateTimeField(required=False, help_text="Without an offset, the laboratory's time.")
    n = serializers.IntegerField(required=False, help_text="With `sd`, the value is the mean of this many readings.")
    sd = serializers.CharField(required=False, help_text="Their standard deviation.")


class BatchSerializer(serializers.Serializer):
    readings = NewReadingSerializer(many=True)


class AcceptedSerializer(serializers.Serializer):
    accepted = serializers.IntegerField()


class ReadingSerializer(serializers.ModelSerializer):
    point = serializers.IntegerField(source="point.number", allow_null=True, default=None)
    value = ValueAsSent(source="*")
    polarity = serializers.SerializerMethodField()
    author = serializers.CharField(source="batch.author.username")
    recorded_at = serializers.DateTimeField(source="batch.recorded_at")
    file = serializers.IntegerField(source="batch.file_id", allow_null=True)

    class Meta:
        model = Reading
        fields = [
            *("id", "point", "channel", "value", "unit", "polarity", "taken_at", "n", "sd"),
            *("author", "recorded_at", "file", "voided_at", "void_reason"),
        ]

    def get_polarity(self, reading: Reading) -> str | None:
        return reading.polarity or None


class ScopeEntrySerializer(RecordSerializer):
    class Meta:
        model = ScopeEntry
        fields = ["id", "revision", *ScopeEntryForm.Meta.fields, "voided_at", "void_reason"]


class JobMonteCarlo(MonteCarloCheck):
    state: str = Field(description="`none`, `pending`, `current` or `failed`.")
    percent_done: int


class PointVoidSerializer(ReasonSerializer):
    only_this_item = serializers.BooleanField(default=False, help_text="The rest of the run keeps the point.")


class CommentSerializer(serializers.Serializer):
    comment = serializers.CharField(max_length=2000)


class JobResults(Results):
    state: State
    digest: str | None = Field(description="Of the record that was computed. Approval names it.")
    error: str = Field(description="Why the computation failed.")
