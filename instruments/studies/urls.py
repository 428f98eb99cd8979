from django.urls import path

from instruments.studies import views

urlpatterns = [
    path("studies/", views.studies, name="studies"),
    path("studies/new/", views.choose_medium, name="study-choose"),
    path("media/<id:pk>/studies/new/", views.add_study, name="study-add"),
    path("studies/<id:pk>/", views.study, name="study"),
    path("studies/<id:pk>/edit/", views.edit_study, name="study-edit"),
    path("studies/<id:pk>/zone/", views.zone, name="study-zone"),
    path("studies/<id:pk>/logs/new/", views.add_log, name="study-log-add"),
    path("studies/logs/<id:pk>/void/", views.void_log, name="study-log-void"),
    path("studies/runs/<id:pk>/limits/", views.limits, name="study-limits"),
    path("studies/<id:pk>/submit/", views.submit, name="study-submit"),
    path("studies/<id:pk>/return/", views.send_back, name="study-return"),
    path("studies/<id:pk>/cancel/", views.cancel, name="study-cancel"),
    path("studies/<id:pk>/progress/", views.progress, name="study-progress"),
    path("studies/<id:pk>/retry/", views.retry, name="study-retry"),
    path("studies/<id:pk>/draft/", views.draft, name="study-draft"),
    path("studies/<id:pk>/pdf/", views.report_pdf, name="study-pdf"),
    path("calculate/bath/", views.calculator, name="calculate-bath"),
]
