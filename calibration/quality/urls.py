from django.urls import path

from calibration.quality import views

urlpatterns = [
    path("competence/", views.matrix, name="competence"),
    path("competence/new/", views.edit_authorisation, name="authorisation-add"),
    path("competence/<id:pk>/edit/", views.edit_authorisation, name="authorisation-edit"),
    path("competence/<id:pk>/void/", views.void_authorisation, name="authorisation-void"),
    path("repeatability/", views.study_list, name="repeatability-studies"),
    path("repeatability/<id:pk>/", views.study, name="repeatability-study"),
    path("repeatability/items/<id:pk>/new/", views.add_study, name="repeatability-study-add"),
    path("methods/<id:pk>/capability/", views.capability, name="method-capability"),
]
