from django.urls import URLPattern, path

from instruments import forms
from instruments.views import editing, items, media, meters, references
from labsite.forms import RecordForm


def equipment_forms(folder: str, name: str, form_class: type[RecordForm], first_record: str) -> list[URLPattern]:
    options = {"form_class": form_class, "list_name": folder, "first_record": first_record}
    return [
        path(f"{folder}/new/", editing.edit_equipment, options, name=f"{name}-add"),
        path(f"{folder}/<id:pk>/edit/", editing.edit_equipment, options, name=f"{name}-edit"),
    ]


def dated_forms(folder: str, owner_field: str, name: str, form_class: type[RecordForm], title: str) -> list[URLPattern]:
    adding = {"form_class": form_class, "owner_field": owner_field, "title": title}
    return [
        path(f"{folder}/<id:pk>/{name}s/new/", editing.add_dated, adding, name=f"{name}-add"),
        path(f"{folder}/{name}s/<id:pk>/edit/", editing.edit_dated, {"form_class": form_class}, name=f"{name}-edit"),
        path(
            f"{folder}/{name}s/<id:pk>/void/",
            editing.void_dated,
            {"model": form_class._meta.model},
            name=f"{name}-void",
        ),
    ]


urlpatterns = [
    path("references/", references.references, name="references"),
    path("references/<id:pk>/", references.reference, name="reference"),
    *equipment_forms("references", "reference", forms.ReferenceForm, "reference-certificate-add"),
    *dated_forms(
        "references", "reference", "reference-certificate", forms.ReferenceCertificateForm, "Add a certificate"
    ),
    *dated_forms("references", "reference", "check", forms.CheckForm, "Record a triple-point check"),
    *dated_forms("references", "reference", "adoption", forms.AdoptionForm, "Adopt a new R(0.01 °C)"),
    path("meters/", meters.meters, name="meters"),
    path("meters/<id:pk>/", meters.meter, name="meter"),
    *equipment_forms("meters", "meter", forms.MeterForm, "meter-certificate-add"),
    *dated_forms("meters", "meter", "meter-certificate", forms.MeterCertificateForm, "Add a certificate"),
    path("media/", media.media, name="media"),
    path("media/<id:pk>/", media.medium, name="medium"),
    *equipment_forms("media", "medium", forms.MediumForm, "characterisation-add"),
    *dated_forms("media", "medium", "characterisation", forms.CharacterisationForm, "Add stability and uniformity"),
    path("items/", items.items, name="items"),
    path("items/new/", items.edit_item, name="item-add"),
    path("items/<id:pk>/", items.item, name="item"),
    path("items/<id:pk>/edit/", items.edit_item, name="item-edit"),
]
