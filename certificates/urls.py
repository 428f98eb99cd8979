from django.urls import include, path

from certificates.views import amendments, certificates, portal, recalls, review

urlpatterns = [
    path("review/", review.queue, name="review-queue"),
    path("review/<id:pk>/", review.review, name="review"),
    path("jobs/<id:pk>/draft.pdf", review.draft, name="draft"),
    path("certificates/", certificates.certificates, name="certificates"),
    path("certificates/<id:pk>/", certificates.certificate, name="certificate"),
    path("certificates/<id:pk>/pdf/", certificates.pdf, name="certificate-pdf"),
    path("certificates/<id:pk>/progress/", certificates.progress, name="certificate-progress"),
    path("certificates/<id:pk>/retry/", certificates.retry, name="certificate-retry"),
    path("certificates/<id:pk>/dcc/", certificates.dcc, name="certificate-dcc"),
    path("certificates/<id:pk>/label.pdf", certificates.label, name="certificate-label"),
    path("v/<slug:code>", certificates.public, name="certificate-public"),  # Short, for a small QR code.
    path("certificates/<id:pk>/correct/", amendments.correct_facts, name="certificate-correct"),
    path("certificates/<id:pk>/reopen/", amendments.reopen, name="certificate-reopen"),
    path("certificates/<id:pk>/withdraw/", amendments.withdraw, name="certificate-withdraw"),
    path("amendments/", amendments.amendments, name="amendments"),
    path("amendments/<id:pk>/", amendments.amendment, name="amendment"),
    path("amendments/<id:pk>/draft.pdf", amendments.preview, name="amendment-draft"),
    path("amendments/<id:pk>/discard/", amendments.discard, name="amendment-discard"),
    path("recalls/", recalls.recalls, name="recalls"),
    path("recalls/new/", recalls.choose_equipment, name="recall-add"),
    path("recalls/new/<slug:kind>/<id:pk>/", recalls.start, name="recall-start"),
    path("recalls/<id:pk>/", recalls.recall, name="recall"),
    path("recalls/<id:pk>/progress/", recalls.progress, name="recall-progress"),
    path("recalls/<id:pk>/retry/", recalls.retry, name="recall-retry"),
    path("recalls/<id:pk>/draft/", recalls.draft, name="recall-draft"),
    path("recalls/<id:pk>/csv/", recalls.download, {"file_type": "csv"}, name="recall-csv"),
    path("recalls/<id:pk>/xlsx/", recalls.download, {"file_type": "xlsx"}, name="recall-xlsx"),
    path("", include("labsite.trust_urls")),
    path("portal/", portal.portal, name="portal"),
    path("portal/items/<id:pk>/", portal.portal_item, name="portal-item"),
]
