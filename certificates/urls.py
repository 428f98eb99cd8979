from django.urls import path

from certificates.views import certificates, portal, review

urlpatterns = [
    path("review/", review.queue, name="review-queue"),
    path("review/<id:pk>/", review.review, name="review"),
    path("jobs/<id:pk>/draft.pdf", review.draft, name="draft"),
    path("certificates/", certificates.certificates, name="certificates"),
    path("certificates/<id:pk>/", certificates.certificate, name="certificate"),
    path("certificates/<id:pk>/pdf/", certificates.pdf, name="certificate-pdf"),
    path("certificates/<id:pk>/progress/", certificates.progress, name="certificate-progress"),
    path("certificates/<id:pk>/retry/", certificates.retry, name="certificate-retry"),
    path("portal/", portal.portal, name="portal"),
    path("portal/items/<id:pk>/", portal.portal_item, name="portal-item"),
]
