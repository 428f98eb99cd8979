from django.urls import path

from calibration.views import budget, editing, jobs, methods, readings, results, scope

urlpatterns = [
    path("methods/", methods.methods, name="methods"),
    path("methods/new/", methods.edit_method, name="method-add"),
    path("methods/<id:pk>/", methods.method, name="method"),
    path("methods/<id:pk>/edit/", methods.edit_method, name="method-edit"),
    path("scope/", scope.scope, name="scope"),
    path("scope/new/", scope.edit_entry, name="scope-add"),
    path("scope/<id:pk>/edit/", scope.edit_entry, name="scope-edit"),
    path("scope/<id:pk>/void/", scope.void_entry, name="scope-void"),
    path("calculators/budget/", budget.budget_calculator, name="calculate-budget"),
    path("jobs/", jobs.jobs, name="jobs"),
    path("jobs/new/", editing.add_job, name="job-add"),
    path("jobs/<id:pk>/", jobs.job, name="job"),
    path("jobs/<id:pk>/edit/", editing.edit_job, name="job-edit"),
    path("jobs/<id:pk>/tests/", editing.edit_tests, name="job-tests"),
    path("jobs/<id:pk>/monte-carlo/", results.monte_carlo, name="job-monte-carlo"),
    path("jobs/<id:pk>/export/<str:name>", results.export, name="job-export"),
    path("jobs/<id:pk>/progress/", results.progress, name="job-progress"),
    path("jobs/<id:pk>/compute/", results.compute, name="job-compute"),
    path("jobs/<id:pk>/submit/", jobs.submit, name="job-submit"),
    path("jobs/<id:pk>/repeat/", jobs.repeat, name="job-repeat"),
    path("jobs/<id:pk>/cancel/", jobs.cancel, name="job-cancel"),
    path("jobs/<id:pk>/points/<id:number>/", readings.grid, name="job-grid"),
    path("jobs/<id:pk>/points/<id:number>/summary/", readings.summary, name="job-summary"),
    path("jobs/<id:pk>/temperatures/", readings.temperatures, name="job-temperatures"),
    path("jobs/<id:pk>/readings/", readings.all_readings, name="job-readings"),
    path("jobs/readings/<id:pk>/void/", readings.void, name="reading-void"),
    path("jobs/points/<id:pk>/void/", readings.void, {"of_point": True}, name="point-void"),
]
