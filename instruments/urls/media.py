from django.urls import include, path
from django.utils.translation import gettext_lazy

from instruments.forms import media as forms
from instruments.urls.common import dated_forms, equipment_forms
from instruments.views import media

urlpatterns = [
    path("media/", media.media, name="media"),
    path("media/<id:pk>/", media.medium, name="medium"),
    *equipment_forms("media", "medium", forms.MediumForm, "medium-first-record"),
    path("media/<id:pk>/begin/", media.first_record, name="medium-first-record"),
    *dated_forms(
        "media", "medium", "characterisation", forms.CharacterisationForm, gettext_lazy("Add stability and uniformity")
    ),
    *dated_forms("media", "medium", "medium-repair", forms.RepairForm, gettext_lazy("Record a repair")),
    path("", include("instruments.studies.urls")),
]
