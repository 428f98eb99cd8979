import django_filters
import django_tables2 as tables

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
    approved_at = tables.DateTimeColumn("Y-m-d", verbose_name="Issued on", attrs={"td": {"class": "nowrap"}})
    state = tables.TemplateColumn(template_name="certificates/state.html", orderable=False)
    download = tables.TemplateColumn(template_name="certificates/download.html", orderable=False)
