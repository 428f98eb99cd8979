from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from calibration.plots import results_chart
from calibration.rewording import in_current_language
from certificates import amendments as service
from certificates.document import certificate_html
from certificates.listings import AmendmentFilter, AmendmentTable
from certificates.models import Amendment, Certificate
from certificates.revising import facts_of
from certificates.views.review import ApprovalForm
from labsite.errors import WrongState
from labsite.forms import Form, ReasonForm
from labsite.issue import issue_now
from labsite.pages import attempt, bound, form_page, list_page
from labsite.pdf import inline_pdf, render_pdf
from labsite.rights import PageRequest, Right, has, needs
from labsite.views.people import confirm_password


class CustomerReasonForm(Form):
    reason = forms.CharField(
        label=gettext_lazy("Reason"),
        max_length=500,
        widget=forms.Textarea,
        help_text=gettext_lazy("The customer sees it."),
    )


class FactsForm(CustomerReasonForm):
    customer_name = forms.CharField(label=gettext_lazy("Name"), max_length=200)
    customer_address = forms.CharField(label=gettext_lazy("Address"), max_length=500, widget=forms.Textarea)
    manufacturer = forms.CharField(label=gettext_lazy("Manufacturer"), max_length=100, required=False)
    model = forms.CharField(label=gettext_lazy("Model"), max_length=100, required=False)
    serial = forms.CharField(label=gettext_lazy("Serial number"), max_length=100)
    tag = forms.CharField(label=gettext_lazy("Customer's own label"), max_length=100, required=False)
    order_reference = forms.CharField(label=gettext_lazy("Order reference"), max_length=100, required=False)
    condition = forms.CharField(label=gettext_lazy("Condition on receipt"), max_length=300)
    departures = forms.CharField(
        label=gettext_lazy("Departures"), max_length=2000, required=False, widget=forms.Textarea
    )
    remarks = forms.CharField(label=gettext_lazy("Remarks"), max_length=2000, required=False, widget=forms.Textarea)
    sections = [
        (gettext_lazy("Customer"), "", ["customer_name", "customer_address"]),
        (gettext_lazy("Item"), "", ["manufacturer", "model", "serial", "tag"]),
        (gettext_lazy("Job"), "", ["order_reference", "condition", "departures", "remarks"]),
    ]


@needs(Right.READ)
def amendments(request: PageRequest) -> HttpResponse:
    return list_page(
        request,
        Amendment.objects.for_lists(),
        AmendmentTable,
        AmendmentFilter,
        title=_("Amendments and withdrawals"),
        empty=_("None yet. They start from a certificate's page, or from a recall."),
        filters=("state",),
    )


@needs(Right.RECORD)
def correct_facts(request: PageRequest, pk: int) -> HttpResponse:
    certificate = get_object_or_404(Certificate, pk=pk)

    def correct(form: FactsForm) -> Amendment:
        facts = dict(form.cleaned_data)
        reason = facts.pop("reason")
        return service.correct_facts(request.user, certificate, facts, reason)

    return form_page(
        request,
        bound(request, FactsForm, initial=facts_of(certificate.record)),
        correct,
        title=_("Correct the facts of {number}").format(number=certificate.number),
        lead=_("This corrects the certificate only. For later jobs, also edit the customer or the item."),
        back=certificate,
        button=_("Draft the amendment"),
        done=_("The amendment waits for a manager's approval."),
    )


@needs(Right.RECORD)
def reopen(request: PageRequest, pk: int) -> HttpResponse:
    certificate = get_object_or_404(Certificate, pk=pk)
    return form_page(
        request,
        bound(request, CustomerReasonForm),
        lambda form: service.reopen_job(request.user, certificate, form.cleaned_data["reason"]).certificate.job,
        title=_("Reopen the job of {number}").format(number=certificate.number),
        lead=_(
            "The job can then be mended and computed again. The certificate stands until the amendment is approved."
        ),
        back=certificate,
        button=_("Reopen the job"),
        done=_("Mend the job or its equipment, compute it again, and submit it for review."),
    )


@needs(Right.RECORD)
def withdraw(request: PageRequest, pk: int) -> HttpResponse:
    certificate = get_object_or_404(Certificate, pk=pk)
    return form_page(
        request,
        bound(request, CustomerReasonForm),
        lambda form: service.request_withdrawal(request.user, certificate, form.cleaned_data["reason"]),
        title=_("Withdraw {number}").format(number=certificate.number),
        lead=_("Withdraw a certificate that cannot be corrected. Nothing takes its place."),
        back=certificate,
        button=_("Ask for the withdrawal"),
        done=_("The withdrawal waits for a manager's approval."),
    )


@needs(Right.READ)
def amendment(request: PageRequest, pk: int) -> HttpResponse:
    amendment = get_object_or_404(Amendment, pk=pk)
    context = _what_it_does(amendment)
    approval = bound(request, ApprovalForm)
    if "proposal" not in context or not context["proposal"].warnings:
        del approval.fields["acknowledge"]

    def approve(form: ApprovalForm) -> Certificate:
        confirm_password(request, form.cleaned_data["password"])
        return service.approve_amendment(
            request.user, amendment, form.cleaned_data["digest"], form.cleaned_data.get("acknowledge", "")
        )

    approved, certificate = attempt(approval, approve)
    if approved:
        messages.success(request, _("{amendment} is approved.").format(amendment=amendment))
        following = amendment.recall and amendment.recall.amendments.filter(state=Amendment.State.DRAFT).last()
        return redirect(following or certificate)
    may_decide = has(request.user, Right.RECORD if amendment.requested_by == request.user else Right.MANAGE)
    context |= {
        "amendment": amendment,
        "approval": approval,
        "is_own": request.laboratory.independent_approval and service.is_own_amendment(request.user, amendment),
        "may_discard": may_decide and amendment.state == Amendment.State.DRAFT,
    }
    return render(request, "certificates/amendment.html", context, status=400 if approval.is_bound else 200)


def _what_it_does(amendment: Amendment) -> dict[str, Any]:
    if amendment.is_withdrawal or amendment.state == Amendment.State.DISCARDED:
        return {}
    if amendment.state == Amendment.State.APPROVED:
        replacement = amendment.certificate.replaced_by
        assert replacement.issue.replaces
        return {"replacement": replacement, "changes": replacement.issue.replaces.changes}
    try:
        proposal = service.proposal_of(amendment)
    except WrongState as reason:
        return {"not_ready": reason}
    return {
        "proposal": proposal,
        "results": in_current_language(proposal.record, proposal.results),
        "changes": proposal.changes,
        "chart": results_chart(proposal.record, proposal.results),
        "carried": service.earlier_corrections(amendment.certificate) if amendment.kind == Amendment.Kind.JOB else [],
    }


@needs(Right.READ)
def preview(request: PageRequest, pk: int) -> HttpResponse:
    waiting = Amendment.objects.filter(state=Amendment.State.DRAFT).exclude(kind=Amendment.Kind.WITHDRAWAL)
    amendment = get_object_or_404(waiting, pk=pk)
    proposal = service.proposal_of(amendment)
    issue = issue_now(request.laboratory, customer=amendment.certificate.customer).model_copy(
        update={"replaces": proposal.replaces}
    )
    return inline_pdf(render_pdf(certificate_html(proposal.record, proposal.results, issue)), f"draft-amendment-{pk}")


@needs(Right.RECORD)
def discard(request: PageRequest, pk: int) -> HttpResponse:
    amendment = get_object_or_404(Amendment, pk=pk)
    return form_page(
        request,
        bound(request, ReasonForm),
        lambda form: service.discard_amendment(request.user, amendment, form.cleaned_data["reason"]),
        title=_("Discard this request"),
        lead=_("{certificate} then stands as it is.").format(certificate=amendment.certificate),
        back=amendment,
        button=_("Discard"),
        done=_("Discarded."),
    )
