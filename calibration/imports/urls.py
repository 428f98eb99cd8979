from django.urls import path

from calibration.imports.views import import_readings

urlpatterns = [path("jobs/<id:pk>/import/", import_readings, name="job-import")]
