from django import forms
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.module_loading import import_string
from django.utils.translation import gettext as _

from labsite.rights import PageRequest, Right, needs
from labsite.search.sources import SEARCH_SOURCES


class SearchForm(forms.Form):
    q = forms.CharField(max_length=200, required=False)


@needs(Right.SIGNED_IN)
def search(request: PageRequest) -> HttpResponse:
    form = SearchForm(request.GET)
    text = form.cleaned_data["q"] if form.is_valid() else ""
    groups = [group for path in SEARCH_SOURCES for group in import_string(path)(request.user, text)] if text else []
    context = {"title": _("Search"), "form": form, "text": text, "groups": [group for group in groups if group.hits]}
    return render(request, "labsite/search.html", context, status=400 if form.errors else 200)
