from django.urls import path

from calibration.comparisons import views
from calibration.comparisons.importers import ParticipantImporter, PointImporter

urlpatterns = [
    path("calculators/comparison/", views.calculator, name="calculate-comparison"),
    path("comparisons/", views.comparisons, name="comparisons"),
    path("comparisons/new/", views.edit, name="comparison-add"),
    path("comparisons/<id:pk>/", views.comparison, name="comparison"),
    path("comparisons/<id:pk>/edit/", views.edit, name="comparison-edit"),
    path("comparisons/<id:pk>/report.pdf", views.report, name="comparison-report"),
    path("comparisons/<id:pk>/take-results/", views.take_results, name="comparison-take-results"),
    path("comparisons/<id:pk>/action/", views.record_action, name="comparison-action"),
    *(
        path(f"comparisons/<id:pk>/import-{each.table}/", views.import_rows, {"importer_class": each}, name=each.kind)
        for each in (PointImporter, ParticipantImporter)
    ),
]
