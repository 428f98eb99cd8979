from django.urls import path

from instruments.forms import meters as forms
from instruments.urls.common import dated_forms, equipment_forms
from instruments.views import meters

urlpatterns = [
    path("meters/", meters.meters, name="meters"),
    path("meters/<id:pk>/", meters.meter, name="meter"),
    *equipment_forms("meters", "meter", forms.MeterForm, "meter-certificate-add"),
    *dated_forms("meters", "meter", "meter-certificate", forms.MeterCertificateForm, "Add a certificate"),
]
