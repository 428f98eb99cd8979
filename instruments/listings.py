import django_tables2 as tables
from django.utils import timezone
from django.utils.html import format_html
from django.utils.translation import gettext_lazy

from instruments.models import Equipment, Item
from instruments.standing import status_on
from labsite.pages import IdFilter, SearchFilterSet

UNBROKEN = {"td": {"class": "nowrap"}}


class EquipmentFilter(SearchFilterSet):
    search_fields = ("code", "manufacturer", "model", "serial")


class EquipmentTable(tables.Table):
    code = tables.Column(linkify=True, attrs=UNBROKEN)
    manufacturer = tables.Column()
    model = tables.Column()
    serial = tables.Column(attrs=UNBROKEN)
    status = tables.Column(gettext_lazy("Status"), empty_values=(), orderable=False)

    def render_status(self, record: Equipment) -> str:
        status = status_on(record, timezone.localdate())
        return format_html('<span class="badge {}">{}</span>', status.tone, status.text)


class ReferenceTable(EquipmentTable):
    kind = tables.Column()

    class Meta:
        sequence = ("code", "kind", "...")


class ResistorTable(EquipmentTable):
    nominal_ohm = tables.Column()

    class Meta:
        sequence = ("code", "nominal_ohm", "...")

    def render_nominal_ohm(self, value: float) -> str:
        return f"{value:g}"


class CellTable(EquipmentTable):
    point = tables.Column()

    class Meta:
        sequence = ("code", "point", "...")


class MediumTable(ReferenceTable):
    fluid = tables.Column()

    class Meta:
        sequence = ("code", "kind", "fluid", "...")


class ItemFilter(SearchFilterSet):
    search_fields = ("manufacturer", "model", "serial", "tag", "customer__name")
    customer = IdFilter()


class ItemTable(tables.Table):
    serial = tables.Column(linkify=True, attrs=UNBROKEN)
    customer = tables.Column(linkify=True)

    class Meta:
        model = Item
        fields = ["serial", "kind", "manufacturer", "model", "tag", "customer"]
