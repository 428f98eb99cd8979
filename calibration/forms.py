from typing import Any

from django import forms
from django.db.models import Q

from calibration.models import Job, Method, MethodVersion
from calibration.models.methods import SETTING_NAMES
from instruments.models import Item, Medium, Meter, Reference
from labsite.fields import Column, RowsFormField, temperature
from labsite.forms import RecordForm

STATED_TERMS = [
    "item_repeatability",
    "item_stem_conduction",
    "item_self_heating",
    "item_hysteresis",
    "parasitic_voltage",
]


class MethodForm(RecordForm):
    sections = [
        ("On the certificate", "", ["document", "prints", "description", "coverage", "round_up"]),
        ("The reference temperature", "", ["drift", "medium", "reference_disagreement", "apply_meter_correction"]),
        ("The item", "", ["item_self_heating", "item_hysteresis", "own_terms"]),
        (
            "Measuring",
            "",
            ["ambient_min_c", "ambient_max_c", "humidity_below_percent", "nominal_tolerance_k", "cycles"],
        ),
    ]

    class Meta:
        model = Method
        fields = ["name", "kind", "retired"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.add_fields(forms.fields_for_model(MethodVersion, SETTING_NAMES))
        if self.instance.pk:
            self.initial.update(forms.model_to_dict(self.instance.current, SETTING_NAMES))
            self.fields["kind"].disabled = True
        else:
            del self.fields["retired"]

    @property
    def settings(self) -> dict[str, Any]:
        return {name: self.cleaned_data[name] for name in SETTING_NAMES}


class ItemChoice(forms.ModelChoiceField):
    def label_from_instance(self, item: Any) -> str:
        return f"{item.customer}: {item}"


class JobForm(RecordForm):
    item = ItemChoice(Item.objects.select_related("customer").order_by("customer__name", "serial"))
    sections = [
        ("The item", "", ["item", "order_reference", "received_on", "condition"]),
        (
            "Method and equipment",
            "",
            [
                "method_version",
                "measured_on",
                "reference_1",
                "reference_2",
                "meter",
                "immersion_mm",
                "references_correlated",
            ],
        ),
        ("Points", "", ["points"]),
        (
            "What is known about the item",
            "Half-widths. The references' drift and the bath's terms come from their own records.",
            STATED_TERMS,
        ),
        ("For the certificate", "", ["departures", "remarks", "next_due_on"]),
    ]

    class Meta:
        model = Job
        fields = [
            *("item", "order_reference", "received_on", "condition", "method_version", "measured_on"),
            *("reference_1", "reference_2", "references_correlated", "meter", "immersion_mm"),
            *STATED_TERMS,
            *("departures", "remarks", "next_due_on"),
        ]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        job = self.instance
        points = job.standing_points if job.pk else []
        current = [method.current.pk for method in Method.objects.filter(retired=False).prefetch_related("versions")]
        self._offer("method_version", MethodVersion.objects.select_related("method"), Q(pk__in=current))
        self._offer("reference_1", Reference.objects, Q(retired=False))
        self._offer("reference_2", Reference.objects, Q(retired=False))
        self._offer("meter", Meter.objects, Q(retired=False))
        self.baths = {
            each.pk: each for each in Medium.objects.filter(Q(retired=False) | Q(pk__in=[p.medium_id for p in points]))
        }
        columns = [
            Column("nominal_c", "Nominal (°C)", [temperature]),
            Column("medium", "Bath", choices=[(pk, f"{each}, {each.fluid}") for pk, each in self.baths.items()]),
            Column("position", "Position (optional)", required=False, text=True),
        ]
        self.fields["points"] = RowsFormField(columns, label="In the order measured")
        self.initial["points"] = [
            {"nominal_c": point.nominal_c, "medium": point.medium_id, "position": point.position} for point in points
        ]

    def _offer(self, name: str, rows: Any, usable: Q) -> None:
        """What is usable, and what the job already has. A single choice is made for the user."""
        field: Any = self.fields[name]
        field.queryset = rows.filter(usable | Q(pk=getattr(self.instance, f"{name}_id")))
        if field.required and not self.initial.get(name) and len(choices := field.queryset[:2]) == 1:
            self.initial[name] = choices[0].pk

    @property
    def points(self) -> list[dict[str, Any]]:
        return [row | {"medium": self.baths[row["medium"]]} for row in self.cleaned_data["points"]]
