from instruments.models import (
    Item,
)
from labsite.forms import RecordForm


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
