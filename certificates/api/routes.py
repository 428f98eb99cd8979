from django.db.models import QuerySet
from django.http import FileResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter

from calibration.models import Job
from certificates import services
from certificates.listings import CertificateFilter
from certificates.models import Certificate
from certificates.views.certificates import pdf_download
from labsite.api.base import ReadViewSet, ScopedViewSet
from labsite.rights import Right, require


class CertificateSerializer(serializers.ModelSerializer):
    state = serializers.CharField(help_text="`pending`, then `issued` once its files exist.")
    item = serializers.IntegerField(source="job.item_id")
    order_reference = serializers.CharField(source="job.order_reference")
    pdf_sha256 = serializers.CharField(source="pdf.sha256", allow_null=True, default=None)

    class Meta:
        model = Certificate
        fields = ["id", "number", "state", "job", "item", "order_reference", "approved_at", "digest", "pdf_sha256"]


class ApprovalSerializer(serializers.Serializer):
    digest = serializers.CharField(max_length=200, help_text="From the results that were reviewed.")
    acknowledge = serializers.CharField(
        max_length=2000, allow_blank=True, default="", help_text="Why the warnings are acceptable, if there are any."
    )


class ApprovalViewSet(ScopedViewSet):
    right = Right.SIGNED_IN
    queryset = Job.objects.all()

    @extend_schema(request=ApprovalSerializer, responses={201: CertificateSerializer})
    @action(detail=True, methods=["post"])
    def approve(self, request: Request, pk: str) -> Response:
        """Approve a job in review, which gives it the next number. 409 if `digest` is not that of current results."""
        job = self.get_object()
        require(self.actor, Right.MANAGE)
        approval = self.valid(ApprovalSerializer)
        certificate = services.approve_job(self.actor, job, approval["digest"], approval["acknowledge"])
        return Response(CertificateSerializer(certificate).data, 201)


class CertificateViewSet(ReadViewSet):
    """Certificates, newest first. A customer sees their own, once they are issued."""

    right = Right.SIGNED_IN
    serializer_class = CertificateSerializer
    filterset_class = CertificateFilter

    def get_queryset(self) -> QuerySet[Certificate]:
        return services.certificates_for(self.request.user)

    @extend_schema(responses={(200, "application/pdf"): OpenApiTypes.BINARY})
    @action(detail=True)
    def pdf(self, request: Request, pk: str) -> FileResponse:
        """The stored PDF, byte for byte."""
        return pdf_download(self.get_object())


router = SimpleRouter()
router.register("jobs", ApprovalViewSet, "api-job")
router.register("certificates", CertificateViewSet, "api-certificate")
urlpatterns = router.urls
