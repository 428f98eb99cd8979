from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from labsite.forms import RecordForm
from labsite.listings import CustomerFilter, CustomerTable
from labsite.models import Customer
from labsite.pages import bound, form_page, list_page
from labsite.rights import PageRequest, Right, needs
from labsite.services.accounts import save_customer


class CustomerForm(RecordForm):
    blank_labels = dict.fromkeys(["language", "decimal_mark"], gettext_lazy("The laboratory's"))

    class Meta:
        model = Customer
        fields = ["name", "address", "contact", "email", "language", "decimal_mark"]
        help_texts = {"language": "", "decimal_mark": ""}


@needs(Right.READ)
def customers(request: PageRequest) -> HttpResponse:
    return list_page(
        request,
        Customer.objects.all(),
        CustomerTable,
        CustomerFilter,
        title=_("Customers"),
        empty=_("No customers yet. Add one, then register the items that they send."),
        add=(_("Add a customer"), "customer-add", Right.RECORD),
    )


@needs(Right.READ)
def customer(request: PageRequest, pk: int) -> HttpResponse:
    return render(request, "labsite/customer.html", {"customer": get_object_or_404(Customer, pk=pk)})


@needs(Right.RECORD)
def edit_customer(request: PageRequest, pk: int | None = None) -> HttpResponse:
    existing = get_object_or_404(Customer, pk=pk) if pk else None
    return form_page(
        request,
        bound(request, CustomerForm, instance=existing),
        lambda form: save_customer(request.user, form.instance),
        title=_("Edit {name}").format(name=existing) if existing else _("Add a customer"),
        back=existing or reverse("customers"),
    )
