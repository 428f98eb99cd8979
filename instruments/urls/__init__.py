from django.urls import include, path

urlpatterns = [
    path("", include("instruments.urls.references")),
    path("", include("instruments.urls.meters")),
    path("", include("instruments.urls.cells")),
    path("", include("instruments.urls.media")),
    path("", include("instruments.urls.items")),
    path("", include("instruments.urls.calculators")),
    path("", include("instruments.urls.imports")),
]
