"""The budget calculator. It stores nothing."""

from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.functional import lazy
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from calibration.models import MethodVersion
from calibration.procedures.labels import distribution_label
from calibration.uncertainty.coverage import coverage_sentence
from calibration.uncertainty.errors import FieldError
from calibration.uncertainty.inputs import DISTRIBUTIONS
from calibration.uncertainty.linear import Calculation, calculate
from labsite.fields import Column, RowsFormField
from labsite.forms import Form
from labsite.pages import attempt, bound
from labsite.rights import PageRequest, Right, needs

INPUTS = [
    Column("name", gettext_lazy("Name"), text=True),
    Column(
        "distribution",
        gettext_lazy("Distribution"),
        choices=[(name, lazy(distribution_label, str)(name)) for name in DISTRIBUTIONS],
    ),
    Column("u", "u", required=False),
    Column("half_width", gettext_lazy("or half-width (±)"), required=False),
    Column("sensitivity", gettext_lazy("Sensitivity"), required=False),
    Column("dof", gettext_lazy("Degrees of freedom"), required=False),
]
CORRELATIONS = [
    Column("a", gettext_lazy("Input"), text=True),
    Column("b", gettext_lazy("With input"), text=True),
    Column("r", gettext_lazy("Coefficient r")),
]


class BudgetForm(Form):
    inputs = RowsFormField(
        INPUTS,
        help_text=gettext_lazy("Left empty, the sensitivity is 1 and the degrees of freedom are infinite."),
        label=gettext_lazy("Inputs"),
    )
    correlations = RowsFormField(CORRELATIONS, required=False, label=gettext_lazy("Correlations"))
    coverage = forms.ChoiceField(
        label=gettext_lazy("Coverage factor"), choices=MethodVersion._meta.get_field("coverage").choices or ()
    )
    monte_carlo = forms.BooleanField(label=gettext_lazy("Check it by Monte Carlo"), required=False)


def calculated(inputs: Any, correlations: Any, coverage: Any, **options: Any) -> Calculation:
    try:
        return calculate(inputs, correlations, coverage, **options)
    except FieldError as error:
        field = error.field if error.row is None or error.field == "correlations" else "inputs"
        raise ValidationError({field: str(error)}) from None


@needs(Right.READ)
def budget_calculator(request: PageRequest) -> HttpResponse:
    def act(form: BudgetForm) -> Calculation:
        typed = form.cleaned_data
        correlations = [[row["a"], row["b"], row["r"]] for row in typed["correlations"]]
        return calculated(typed["inputs"], correlations, typed["coverage"], monte_carlo=typed["monte_carlo"])

    form = bound(request, BudgetForm)
    _valid, answer = attempt(form, act)
    context = {"title": _("Uncertainty budget"), "form": form, "answer": answer}
    if answer:
        used = answer.coverage
        context["sentence"] = coverage_sentence(used.k, used.probability, used.distribution, used.dof)
    return render(request, "calibration/budget_calculator.html", context, status=400 if form.errors else 200)
