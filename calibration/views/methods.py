from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse

from calibration.forms.methods import MethodForm
from calibration.listings import MethodFilter, MethodTable
from calibration.models import Method
from calibration.services.methods import save_method
from labsite.pages import bound, form_page, list_page
from labsite.rights import PageRequest, Right, needs


@needs(Right.READ)
def methods(request: PageRequest) -> HttpResponse:
    return list_page(
        request,
        Method.objects.prefetch_related("versions"),
        MethodTable,
        MethodFilter,
        title="Methods",
        empty="No methods yet. A manager adds one.",
        add=("Add a method", "method-add", Right.MANAGE),
    )


@needs(Right.READ)
def method(request: PageRequest, pk: int) -> HttpResponse:
    return render(request, "calibration/method.html", {"method": get_object_or_404(Method, pk=pk)})


@needs(Right.MANAGE)
def edit_method(request: PageRequest, pk: int | None = None) -> HttpResponse:
    existing = get_object_or_404(Method, pk=pk) if pk else None
    return form_page(
        request,
        bound(request, MethodForm, instance=existing),
        lambda form: save_method(request.user, form.instance, form.settings),
        title=f"Edit {existing}" if existing else "Add a method",
        lead="A changed setting makes a new version. Jobs keep the version that they have." if existing else "",
        back=existing or reverse("methods"),
    )
