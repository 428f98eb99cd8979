from django.urls import path

from instruments.forms import media as forms
from instruments.urls.common import dated_forms, equipment_forms
from instruments.views import media

urlpatterns = [
    path("media/", media.media, name="media"),
    path("media/<id:pk>/", media.medium, name="medium"),
    *equipment_forms("media", "medium", forms.MediumForm, "characterisation-add"),
    *dated_forms("media", "medium", "characterisation", forms.CharacterisationForm, "Add stability and uniformity"),
    *dated_forms("media", "medium", "medium-repair", forms.RepairForm, "Record a repair"),
]
