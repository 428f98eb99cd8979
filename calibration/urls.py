from django.urls import path

from calibration.views import jobs, methods, readings

urlpatterns = [
    path("methods/", methods.methods, name="methods"),
    path("methods/new/", methods.edit_method, name="method-add"),
    path("methods/<id:pk>/", methods.method, name="method"),
    path("methods/<id:pk>/edit/", methods.edit_method, name="method-edit"),
    path("jobs/", jobs.jobs, name="jobs"),
    path("jobs/new/", jobs.edit_job, name="job-add"),
    path("jobs/<id:pk>/", jobs.job, name="job"),
    path("jobs/<id:pk>/edit/", jobs.edit_job, name="job-edit"),
    path("jobs/<id:pk>/progress/", jobs.progress, name="job-progress"),
    path("jobs/<id:pk>/compute/", jobs.compute, name="job-compute"),
    path("jobs/<id:pk>/submit/", jobs.submit, name="job-submit"),
    path("jobs/<id:pk>/repeat/", jobs.repeat, name="job-repeat"),
    path("jobs/<id:pk>/cancel/", jobs.cancel, name="job-cancel"),
    path("jobs/<id:pk>/points/<id:number>/", readings.grid, name="job-grid"),
    path("jobs/<id:pk>/temperatures/", readings.temperatures, name="job-temperatures"),
    path("jobs/<id:pk>/readings/", readings.all_readings, name="job-readings"),
    path("jobs/readings/<id:pk>/void/", readings.void, name="reading-void"),
    path("jobs/points/<id:pk>/void/", readings.void, {"of_point": True}, name="point-void"),
]
