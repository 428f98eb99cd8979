"""Lists of studies, for pages of other apps."""

from typing import Any

from django import template

from instruments.studies import approval, services
from labsite.rights import Right, has

register = template.Library()


@register.inclusion_tag("instruments/studies/waiting.html", takes_context=True)
def waiting_studies(context: template.Context) -> dict[str, Any]:
    """For staff. It shows nothing if no study waits."""
    user = context["request"].user
    return {"studies": approval.waiting_studies(user) if has(user, Right.READ) else ()}


@register.inclusion_tag("instruments/studies/portal.html", takes_context=True)
def customer_studies(context: template.Context) -> dict[str, Any]:
    """The studies of the baths and blocks of the customers that the person acts for."""
    return {"studies": services.studies_for(context["request"].user).exclude(medium__customer=None)}
