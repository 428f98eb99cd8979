from django.urls import path

from instruments.forms import references as forms
from instruments.urls.common import dated_forms, equipment_forms
from instruments.views import references

urlpatterns = [
    path("references/", references.references, name="references"),
    path("references/<id:pk>/", references.reference, name="reference"),
    *equipment_forms("references", "reference", forms.ReferenceForm, "reference-certificate-add"),
    *dated_forms(
        "references", "reference", "reference-certificate", forms.ReferenceCertificateForm, "Add a certificate"
    ),
    *dated_forms("references", "reference", "check", forms.CheckForm, "Record a triple-point check"),
    *dated_forms("references", "reference", "adoption", forms.AdoptionForm, "Adopt a new R(0.01 °C)"),
    *dated_forms("references", "reference", "repair", forms.RepairForm, "Record a repair or annealing"),
    *dated_forms("references", "reference", "decision", forms.DecisionForm, "Decide on its service"),
    path("references/checks/<id:pk>/", references.check, name="check"),
    path("references/checks/<id:pk>/adopt/", references.adopt_check, name="check-adopt"),
]
