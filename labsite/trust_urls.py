"""The signing key, mail, and the pages that mailed links open."""

from django.urls import path
from django.views.generic import TemplateView

from labsite.rights import Right, needs
from labsite.views import account, laboratory, passwords

urlpatterns = [
    path("account/", account.account, name="account"),
    path("account/language/", account.choose_language, name="language"),
    path("account/second-factor/", account.enter_code, name="second-factor"),
    path("people/<id:pk>/second-factor/remove/", account.remove_second_factor, name="second-factor-remove"),
    path("quality/", needs(Right.READ)(TemplateView.as_view(template_name="labsite/quality.html")), name="quality"),
    path("laboratory/key/load/", laboratory.load_key, name="key-load"),
    path("laboratory/key/make/", laboratory.make_key, name="key-make"),
    path("laboratory/mail/retry/", laboratory.retry_mail, name="mail-retry"),
    path("forgotten-password/", passwords.forgotten, name="forgotten-password"),
    path("choose-password/<id:pk>/<str:token>/", passwords.choose, name="choose-password"),
    path("people/<id:pk>/invite/", passwords.invite, name="person-invite"),
]
