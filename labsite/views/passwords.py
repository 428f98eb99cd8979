"""Choosing a password through a mailed link."""

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from labsite.forms import Form
from labsite.models import User
from labsite.pages import attempt, bound
from labsite.rights import PageRequest, Right, needs
from labsite.services import accounts, invitations
from labsite.views.people import password_field


class ForgottenForm(Form):
    name = forms.CharField(label="User name or e-mail address", max_length=254)


class ChoosePasswordForm(Form):
    password = password_field("New password")


@needs(Right.PUBLIC)
def forgotten(request: PageRequest) -> HttpResponse:
    form = bound(request, ForgottenForm)
    asked, _ = attempt(form, lambda form: invitations.request_reset(form.cleaned_data["name"]))
    if asked:
        messages.success(request, "If that account exists and has an e-mail address, a link is on its way.")
        return redirect("sign-in")
    return _page(request, form, "Forgotten password", "Mail me a link")


@needs(Right.PUBLIC)
@never_cache
def choose(request: PageRequest, pk: int, token: str) -> HttpResponse:
    person = User.objects.filter(pk=pk).first()
    if person is None or not invitations.is_good_link(person, token):
        return render(request, "labsite/password_link.html", {"title": "This link no longer works"}, status=404)
    form = bound(request, ChoosePasswordForm)
    chosen, _ = attempt(form, lambda form: accounts.choose_password(pk, token, form.cleaned_data["password"]))
    if chosen:
        messages.success(request, f"Your password is set. Sign in as {person.username}.")
        return redirect("sign-in")
    return _page(request, form, "Choose your password", "Set the password")


@needs(Right.MANAGE)
@require_POST
def invite(request: PageRequest, pk: int) -> HttpResponse:
    person = get_object_or_404(User, pk=pk)
    invitations.invite(request.user, person)
    messages.success(request, f"A link is on its way to {person.email}.")
    return redirect(person)


def _page(request: PageRequest, form: Form, title: str, button: str) -> HttpResponse:
    context = {"form": form, "title": title, "button": button}
    return render(request, "labsite/password_link.html", context, status=400 if form.is_bound else 200)
