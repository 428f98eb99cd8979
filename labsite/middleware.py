from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpResponse, JsonResponse
from django.shortcuts import render
from django.utils import timezone
from rest_framework.views import APIView

from labsite.errors import WrongState
from labsite.models import Laboratory
from labsite.rights import PageRequest, Right, require


class Middleware:
    def __init__(self, get_response: Callable[[PageRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: PageRequest) -> HttpResponse:
        return self.get_response(request)


class RequestLimits(Middleware):
    """Refuses an oversized body from its declared length, before reading it."""

    def __call__(self, request: PageRequest) -> HttpResponse:
        with_files = request.content_type == "multipart/form-data"
        limit = settings.MAX_REQUEST_BYTES if with_files else settings.DATA_UPLOAD_MAX_MEMORY_SIZE
        declared = request.META.get("CONTENT_LENGTH") or ""
        if not declared.isdecimal() or int(declared) <= limit:
            return self.get_response(request)
        stated_mb = (settings.MAX_FILE_BYTES if with_files else limit) // 1024**2
        message = f"The request is larger than the limit of {stated_mb} MB. Nothing was stored."
        if request.path.startswith("/api/"):
            return JsonResponse({"detail": message}, status=413)
        return render(request, "labsite/refused.html", {"title": "Too large", "message": message}, status=413)


class LaboratoryZone(Middleware):
    """Shows times in the laboratory's zone."""

    def __call__(self, request: PageRequest) -> HttpResponse:
        request.laboratory = Laboratory.current()
        with timezone.override(request.laboratory.zone):
            return self.get_response(request)


class DeclaredRights(Middleware):
    """Enforces each page's declared right, and fails closed. The API has its own tokens and checks."""

    def process_view(self, request: PageRequest, view: Any, args: Any, kwargs: Any) -> HttpResponse | None:
        if issubclass(getattr(view, "cls", object), APIView):
            return None
        right = getattr(view, "right", None)
        if right is None:
            raise PermissionDenied("This page does not say who may open it.")
        if right is not Right.PUBLIC and not request.user.is_authenticated:
            if request.headers.get("HX-Request"):
                return HttpResponse(status=204, headers={"HX-Refresh": "true"})
            return redirect_to_login(request.get_full_path())
        require(request.user, right)
        return None

    def process_exception(self, request: PageRequest, error: Exception) -> HttpResponse | None:
        if isinstance(error, WrongState):
            return render(request, "labsite/refused.html", {"title": "Not possible now", "message": error}, status=409)
        return None
