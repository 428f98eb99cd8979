"""The budget calculator. It stores nothing."""

from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import render

from calibration.models import MethodVersion
from calibration.uncertainty.coverage import coverage_sentence
from calibration.uncertainty.errors import FieldError
from calibration.uncertainty.inputs import DISTRIBUTIONS
from calibration.uncertainty.linear import Calculation, calculate
from labsite.fields import Column, RowsFormField
from labsite.forms import Form
from labsite.pages import attempt, bound
from labsite.rights import PageRequest, Right, needs

INPUTS = [
    Column("name", "Name", text=True),
    Column("distribution", "Distribution", choices=[(name, name) for name in DISTRIBUTIONS]),
    Column("u", "u", required=False),
    Column("half_width", "or half-width (±)", required=False),
    Column("sensitivity", "Sensitivity", required=False),
    Column("dof", "Degrees of freedom", required=False),
]
CORRELATIONS = [Column("a", "Input", text=True), Column("b", "With input", text=True), Column("r", "Coefficient r")]


class BudgetForm(Form):
    inputs = RowsFormField(
        INPUTS, help_text="Left empty, the sensitivity is 1 and the degrees of freedom are infinite."
    )
    correlations = RowsFormField(CORRELATIONS, required=False)
    coverage = forms.ChoiceField(
        label="Coverage factor", choices=MethodVersion._meta.get_field("coverage").choices or ()
    )
    monte_carlo = forms.BooleanField(label="Check it by Monte Carlo", required=False)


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
    _, answer = attempt(form, act)
    context = {"title": "Uncertainty budget", "form": form, "answer": answer}
    if answer:
        used = answer.coverage
        context["sentence"] = coverage_sentence(used.k, used.probability, used.distribution, used.dof)
    return render(request, "calibration/budget_calculator.html", context, status=400 if form.errors else 200)
