import django_filters
import django_tables2 as tables

from labsite.models import ApiToken, AuditEntry, Customer, Role, User
from labsite.pages import IdFilter, SearchFilterSet


class CustomerFilter(SearchFilterSet):
    search_fields = ("name", "contact", "email")


class CustomerTable(tables.Table):
    name = tables.Column(linkify=True)
    email = tables.Column()

    class Meta:
        model = Customer
        fields = ["name", "address", "contact", "email"]


class PersonFilter(SearchFilterSet):
    search_fields = ("full_name", "username", "email")
    role = django_filters.ChoiceFilter(choices=Role.choices, empty_label="Any role")


class PersonTable(tables.Table):
    full_name = tables.Column("Name", linkify=True)
    customers = tables.ManyToManyColumn()
    is_active = tables.BooleanColumn(yesno="Yes,No")

    class Meta:
        model = User
        fields = ["full_name", "username", "role", "customers", "is_active"]


class TokenFilter(SearchFilterSet):
    search_fields = ("name", "user__full_name")


class TokenTable(tables.Table):
    user = tables.Column(linkify=True)
    revoked_at = tables.TemplateColumn(template_name="labsite/token_state.html", verbose_name="State")

    class Meta:
        model = ApiToken
        fields = ["name", "user", "scope", "created_at", "revoked_at"]


class AuditFilter(SearchFilterSet):
    search_fields = ("actor_name", "action", "record_label", "reason")
    subject_type = django_filters.CharFilter()
    subject_id = IdFilter()


class AuditTable(tables.Table):
    at = tables.DateTimeColumn(attrs={"td": {"class": "nowrap"}})
    action = tables.TemplateColumn(template_name="labsite/audit_entry.html", verbose_name="What")

    class Meta:
        model = AuditEntry
        fields = ["at", "actor_name", "record_label", "action"]
        orderable = False
