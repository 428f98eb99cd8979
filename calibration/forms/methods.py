from typing import Any

from django import forms

from calibration.models import Method, MethodVersion, ScopeEntry
from calibration.models.methods import SETTING_NAMES
from labsite.forms import RecordForm


class MethodForm(RecordForm):
    sections = [
        ("On the certificate", "", ["document", "prints", "description", "coverage", "round_up"]),
        ("The reference temperature", "", ["drift", "medium", "reference_disagreement", "apply_meter_correction"]),
        (
            "The item",
            "",
            [
                "item_self_heating",
                "item_hysteresis",
                "measured_hysteresis",
                "curve_type_half_width_k",
                "add_scatter",
                "own_terms",
            ],
        ),
        (
            "Measuring",
            "",
            ["ambient_min_c", "ambient_max_c", "humidity_below_percent", "nominal_tolerance_k", "cycles"],
        ),
    ]
    shown_for = {
        **dict.fromkeys(
            ["item_self_heating", "item_hysteresis", "measured_hysteresis"], "digital resistance transmitter"
        ),
        "curve_type_half_width_k": "digital resistance",
        "add_scatter": "glass",
    }

    class Meta:
        model = Method
        fields = ["name", "kind", "retired"]
        widgets = {"kind": forms.Select({"data-choice": ""})}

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


class ScopeEntryForm(RecordForm):
    class Meta:
        model = ScopeEntry
        fields = ["kind", "medium_kind", "min_c", "max_c", "expanded_u_k"]
