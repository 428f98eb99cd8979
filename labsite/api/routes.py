from django.http import FileResponse, HttpResponse
from django.urls import path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.routers import SimpleRouter

from labsite.api.base import EditViewSet, ReadViewSet, RecordSerializer, ScopedViewSet
from labsite.imports.api import CustomerImportView, ImportViewSet, PreviewView
from labsite.listings import AuditFilter, CustomerFilter, audit_export
from labsite.models import AuditEntry, Customer, StoredFile
from labsite.rights import Right
from labsite.services.accounts import save_customer
from labsite.services.files import download


class CustomerSerializer(RecordSerializer):
    class Meta:
        model = Customer
        fields = ["id", "revision", "name", "address", "contact", "email"]


class CustomerViewSet(EditViewSet):
    """The laboratory's customers. A customer sees only those that they act for."""

    right = Right.SIGNED_IN
    queryset = Customer.objects.all()
    serializer_class = CustomerSerializer
    filterset_class = CustomerFilter
    service = save_customer


class AuditEntrySerializer(serializers.ModelSerializer):
    class Meta:
        model = AuditEntry
        exclude = ["actor"]


class AuditViewSet(ReadViewSet):
    """The audit trail, newest first."""

    queryset = AuditEntry.objects.all()
    serializer_class = AuditEntrySerializer
    filterset_class = AuditFilter

    @extend_schema(filters=True, responses={(200, "application/octet-stream"): OpenApiTypes.BINARY})
    @action(["get"], detail=False, url_path="export/(?P<file_type>csv|xlsx)")
    def export(self, request: Request, file_type: str) -> HttpResponse:
        """Every entry that matches the filters, as `csv` or `xlsx`."""
        return audit_export(AuditFilter(request.query_params, self.get_queryset()), file_type)


class FileViewSet(ScopedViewSet):
    queryset = StoredFile.objects.all()

    @extend_schema(responses={(200, "application/octet-stream"): OpenApiTypes.BINARY})
    def retrieve(self, request: Request, pk: str) -> FileResponse:
        """An original file, as it was uploaded."""
        return download(self.get_object())


router = SimpleRouter()
router.register("customers", CustomerViewSet, "api-customer")
router.register("audit", AuditViewSet, "api-audit")
router.register("files", FileViewSet, "api-file")
router.register("imports", ImportViewSet, "api-import")
urlpatterns = [
    path("files/preview/", PreviewView.as_view(), name="api-file-preview"),
    path("imports/customers/", CustomerImportView.as_view(), name="api-import-customers"),
    *router.urls,
]
