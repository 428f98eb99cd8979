import django_filters
import django_tables2 as tables
from django.utils.translation import gettext_lazy, pgettext_lazy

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
    item = tables.Column(gettext_lazy("Item"), accessor="job__item", orderable=False)
    customer = tables.Column(gettext_lazy("Customer"), accessor="job__item__customer", orderable=False)
    order = tables.Column(gettext_lazy("Order"), accessor="job__order_reference", orderable=False)
    # Ids are given in the order of issue, and have an index.
    approved_at = tables.DateTimeColumn(
        "Y-m-d", verbose_name=gettext_lazy("Issued on"), order_by="pk", attrs={"td": {"class": "nowrap"}}
    )
    state = tables.TemplateColumn(
        template_name="certificates/state.html", verbose_name=gettext_lazy("State"), orderable=False
    )
    download = tables.TemplateColumn(
        template_name="certificates/download.html", verbose_name=gettext_lazy("Download"), orderable=False
    )


class AmendmentFilter(SearchFilterSet):
    search_fields = ("certificate__number", "certificate__customer__name", "reason")
    state = django_filters.ChoiceFilter(choices=Amendment.State.choices, empty_label=gettext_lazy("Any state"))
    certificate = IdFilter()
    recall = IdFilter()


class AmendmentTable(tables.Table):
    certificate = tables.Column(
        accessor="certificate__number",
        verbose_name=gettext_lazy("Certificate"),
        linkify=lambda record: record.get_absolute_url(),
        attrs={"td": {"class": "nowrap"}},
    )
    customer = tables.Column(gettext_lazy("Customer"), accessor="certificate__customer", orderable=False)
    kind = tables.Column()
    reason = tables.Column(orderable=False)
    requested_by = tables.Column(orderable=False)
    requested_at = tables.DateTimeColumn(
        "Y-m-d", verbose_name=pgettext_lazy("a date", "On"), attrs={"td": {"class": "nowrap"}}
    )
    state = tables.TemplateColumn(template_name="certificates/amendment_state.html")


class RecallFilter(SearchFilterSet):
    search_fields = ("equipment_code", "reason")


class RecallTable(tables.Table):
    id = tables.Column(gettext_lazy("Recall"), linkify=True, attrs={"td": {"class": "nowrap"}})
    correction = tables.Column(pgettext_lazy("by a recall", "Found"), orderable=False)
    first_day = tables.Column(attrs={"td": {"class": "nowrap"}})
    last_day = tables.Column(attrs={"td": {"class": "nowrap"}})
    reason = tables.Column(orderable=False)
    started_at = tables.DateTimeColumn("Y-m-d", attrs={"td": {"class": "nowrap"}})

    def render_id(self, record: Recall) -> str:
        return str(record)
