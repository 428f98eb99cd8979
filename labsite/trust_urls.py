"""The signing key, mail, and the pages that mailed links open."""

from django.urls import path

from labsite.views import laboratory, passwords

urlpatterns = [
    path("laboratory/key/load/", laboratory.load_key, name="key-load"),
    path("laboratory/key/make/", laboratory.make_key, name="key-make"),
    path("laboratory/mail/retry/", laboratory.retry_mail, name="mail-retry"),
    path("forgotten-password/", passwords.forgotten, name="forgotten-password"),
    path("choose-password/<id:pk>/<str:token>/", passwords.choose, name="choose-password"),
    path("people/<id:pk>/invite/", passwords.invite, name="person-invite"),
]
