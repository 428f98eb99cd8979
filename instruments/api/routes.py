from django.urls import include, path

urlpatterns = [
    path("", include("instruments.api.references")),
    path("", include("instruments.api.meters")),
    path("", include("instruments.api.cells")),
    path("", include("instruments.api.media")),
    path("", include("instruments.api.items")),
    path("", include("instruments.api.calculators")),
]
