from django.template.loader import render_to_string
from django.utils import timezone

from instruments.models import Equipment, Medium, Meter, Reference
from instruments.standing import status_on
from labsite.rights import PageRequest


def home_panel(request: PageRequest) -> str:
    today = timezone.localdate()
    equipment: list[Equipment] = [
        *Reference.objects.filter(retired=False).prefetch_related("certificates"),
        *Meter.objects.filter(retired=False).prefetch_related("certificates"),
        *Medium.objects.filter(retired=False).prefetch_related("characterisations"),
    ]
    statuses = [(each, status_on(each, today)) for each in equipment]
    attention = sorted((pair for pair in statuses if pair[1].tone != "good"), key=lambda pair: pair[1].tone != "bad")
    return render_to_string("instruments/home_panel.html", {"attention": attention, "equipment": equipment}, request)
