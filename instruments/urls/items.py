from django.urls import path

from instruments.views import items

urlpatterns = [
    path("items/", items.items, name="items"),
    path("items/new/", items.edit_item, name="item-add"),
    path("items/<id:pk>/", items.item, name="item"),
    path("items/<id:pk>/edit/", items.edit_item, name="item-edit"),
]
