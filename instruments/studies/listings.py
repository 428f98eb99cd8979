import django_filters
import django_tables2 as tables

from instruments.studies.models import Study
from labsite.pages import IdFilter, SearchFilterSet


class StudyFilter(SearchFilterSet):
    search_fields = ("medium__code", "medium__serial", "medium__customer__name", "order_reference", "report__number")
    medium = IdFilter()
    order_reference = django_filters.CharFilter(max_length=100)
    state = django_filters.ChoiceFilter(choices=Study.State.choices, empty_label="Any state")


class StudyTable(tables.Table):
    id = tables.Column("Study", linkify=True)
    medium = tables.Column("Bath or block", linkify=True)
    customer = tables.Column("Customer", "medium__customer", linkify=True)
    order_reference = tables.Column("Order")
    measured_on = tables.Column()
    number = tables.Column("Report", "report__number")
    state = tables.TemplateColumn(template_name="instruments/studies/state.html")

    def render_id(self, value: int) -> str:
        return f"Study {value}"
