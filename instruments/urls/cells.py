from django.urls import path
from django.utils.translation import gettext_lazy

from instruments.forms import cells as forms
from instruments.models import Cell
from instruments.urls.common import dated_forms, equipment_forms
from instruments.views import standards

urlpatterns = [
    path("cells/", standards.cells, name="cells"),
    path("cells/<id:pk>/", standards.standard, {"model": Cell, "name": "cell"}, name="cell"),
    *equipment_forms("cells", "cell", forms.CellForm, "cell-certificate-add"),
    *dated_forms("cells", "cell", "cell-certificate", forms.CellCertificateForm, gettext_lazy("Add a certificate")),
]
