from django.urls import URLPattern, URLResolver, include, path, register_converter
from django.urls.converters import IntConverter
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView

from labsite.imports import views as imports
from labsite.search.views import search
from labsite.views import customers, home, laboratory, people


class IdConverter(IntConverter):
    regex = "[1-9][0-9]{0,17}"  # Fits the database's integers.


register_converter(IdConverter, "id")

api: list[URLPattern | URLResolver] = [
    path("schema/", SpectacularAPIView.as_view(), name="api-schema"),
    path("docs/", SpectacularSwaggerSplitView.as_view(url_name="api-schema"), name="api-docs"),
    path("", include("labsite.api.routes")),
    path("", include("instruments.api.routes")),
    path("", include("calibration.api.routes")),
    path("", include("instruments.imports.routes")),
    path("", include("calibration.imports.routes")),
    path("", include("calibration.comparisons.routes")),
    path("", include("certificates.api.routes")),
]

urlpatterns = [
    path("", home.home, name="home"),
    path("healthz", home.health, name="health"),
    path("search/", search, name="search"),
    path("audit/", home.audit_trail, name="audit"),
    path("files/<id:pk>/", home.stored_file, name="file"),
    path("imports/", imports.imports, name="imports"),
    path("imports/<id:pk>/", imports.past_import, name="import"),
    path("imports/customers/", imports.import_customers, name="import-customers"),
    path("imports/preview/", imports.file_preview, name="file-preview"),
    path("setup/<str:key>/", laboratory.setup, name="setup"),
    path("laboratory/", laboratory.laboratory, name="laboratory"),
    path("laboratory/edit/", laboratory.edit_laboratory, name="laboratory-edit"),
    path("laboratory/logo.png", laboratory.logo, name="logo"),
    path("sign-in/", people.sign_in, name="sign-in"),
    path("sign-out/", people.sign_out, name="sign-out"),
    path("password/", people.own_password, name="own-password"),
    path("people/", people.people, name="people"),
    path("people/new/", people.edit_person, name="person-add"),
    path("people/<id:pk>/", people.person, name="person"),
    path("people/<id:pk>/edit/", people.edit_person, name="person-edit"),
    path("tokens/", people.tokens, name="tokens"),
    path("tokens/new/", people.add_token, name="token-add"),
    path("tokens/<id:pk>/revoke/", people.revoke_token, name="token-revoke"),
    path("customers/", customers.customers, name="customers"),
    path("customers/new/", customers.edit_customer, name="customer-add"),
    path("customers/<id:pk>/", customers.customer, name="customer"),
    path("customers/<id:pk>/edit/", customers.edit_customer, name="customer-edit"),
    path("", include("instruments.urls")),
    path("", include("calibration.urls")),
    path("", include("calibration.imports.urls")),
    path("", include("calibration.comparisons.urls")),
    path("", include("certificates.urls")),
    path("", include("certificates.assessment_urls")),
    path("api/v1/", include(api)),
]
