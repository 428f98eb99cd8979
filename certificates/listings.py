import django_filters
import django_tables2 as tables

from certificates.models import Amendment, Recall
from labsite.pages import IdFilter, SearchFilterSet


class CertificateFilter(SearchFilterSet):
    search_fields = (
        "number",
        "job__order_reference",
        "job__item__serial",
        "job__item__model",
        "job__item__customer__name",
    )
    number = django_filters.CharFilter()
    job = IdFilter()
    item = IdFilter("job__item")
    customer = IdFilter("job__item__customer")


class CertificateTable(tables.Table):
    number = tables.Column(linkify=True)
    item = tables.Column("Item", accessor="job__item", orderable=False)
    customer = tables.Column("Customer", accessor="job__item__customer", orderable=False)
    order = tables.Column("Order", accessor="job__order_reference", orderable=False)
    # Ids are given in the order of issue, and have an index.
    approved_at = tables.DateTimeColumn(
        "Y-m-d", verbose_name="Issued on", order_by="pk", attrs={"td": {"class": "nowrap"}}
    )
    state = tables.TemplateColumn(template_name="certificates/state.html", orderable=False)
    download = tables.TemplateColumn(template_name="certificates/download.html", orderable=False)


class AmendmentFilter(SearchFilterSet):
    search_fields = ("certificate__number", "certificate__customer__name", "reason")
    state = django_filters.ChoiceFilter(choices=Amendment.State.choices, empty_label="Any state")
    certificate = IdFilter()
    recall = IdFilter()


class AmendmentTable(tables.Table):
    certificate = tables.Column(
        accessor="certificate__number",
        verbose_name="Certificate",
        linkify=lambda record: record.get_absolute_url(),
        attrs={"td": {"class": "nowrap"}},
    )
    customer = tables.Column("Customer", accessor="certificate__customer", orderable=False)
    kind = tables.Column()
    reason = tables.Column(orderable=False)
    requested_by = tables.Column(orderable=False)
    requested_at = tables.DateTimeColumn("Y-m-d", verbose_name="On", attrs={"td": {"class": "nowrap"}})
    state = tables.TemplateColumn(template_name="certificates/amendment_state.html")


class RecallFilter(SearchFilterSet):
    search_fields = ("equipment_code", "reason")


class RecallTable(tables.Table):
    id = tables.Column("Recall", linkify=True, attrs={"td": {"class": "nowrap"}})
    correction = tables.Column("Found", orderable=False)
    first_day = tables.Column(attrs={"td": {"class": "nowrap"}})
    last_day = tables.Column(attrs={"td": {"class": "nowrap"}})
    reason = tables.Column(orderable=False)
    started_at = tables.DateTimeColumn("Y-m-d", attrs={"td": {"class": "nowrap"}})

    def render_id(self, record: Recall) -> str:
        return str(record)
