"""Pages and REST routes for an assessor: the software's validation, and the evidence behind a certificate."""

from django.http import FileResponse
from django.shortcuts import get_object_or_404
from django.urls import include, path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter

from calibration.models import ValidationRun
from certificates.evidence.gathering import evidence_download
from certificates.models import Certificate
from certificates.validation import views
from certificates.validation.services import request_validation, task_of
from labsite.api.base import ReadViewSet, ScopedViewSet
from labsite.rights import PageRequest, Right, needs


@needs(Right.READ)
def evidence(request: PageRequest, pk: int) -> FileResponse:
    return evidence_download(request.user, get_object_or_404(Certificate, pk=pk))


class EvidenceViewSet(ScopedViewSet):
    right = Right.SIGNED_IN  # So that another customer's certificate is 404, as on its other routes.
    queryset = Certificate.objects.all()

    @extend_schema(responses={(200, "application/zip"): OpenApiTypes.BINARY})
    @action(["get"], detail=True)
    def evidence(self, request: Request, pk: str) -> FileResponse:
        """Everything behind the certificate, with an index. For staff and auditors."""
        return evidence_download(self.actor, self.get_object())


class ValidationRunSerializer(serializers.ModelSerializer):
    state = serializers.SerializerMethodField(help_text="pending, running, done, or failed if it could not be run.")

    class Meta:
        model = ValidationRun
        fields = "__all__"

    def get_state(self, run: ValidationRun) -> str:
        task = task_of(run)
        return task.state if task and not run.pdf_id else "done"


class ValidationViewSet(ReadViewSet):
    """Runs of the published examples. `failed` counts figures, and `pdf` is an id under files/."""

    queryset = ValidationRun.objects.all()
    serializer_class = ValidationRunSerializer

    @extend_schema(request=None, responses={202: ValidationRunSerializer})
    def create(self, request: Request) -> Response:
        """Start a run on a worker."""
        return Response(ValidationRunSerializer(request_validation(self.actor)).data, 202)


router = SimpleRouter()
router.register("validations", ValidationViewSet, "api-validation")
router.register("certificates", EvidenceViewSet, "api-certificate")
urlpatterns = [
    path("validation/", views.validation, name="validation"),
    path("certificates/<id:pk>/evidence.zip", evidence, name="certificate-evidence"),
    path("api/v1/", include(router.urls)),
]
