"""Every route of the site, found from its URL configuration."""

import re
from typing import NamedTuple

from django.urls import URLResolver, get_resolver

# What to put in a part of an address that is not an id.
SAMPLES = {"kind": "reference", "name": "results.csv"}


class Route(NamedTuple):
    template: str
    name: str
    view: object

    def address(self, pk):
        return re.sub(
            r"\(\?P<(\w+)>.*?\)|<\w+:(\w+)>", lambda part: SAMPLES.get(part[1] or part[2], str(pk)), self.template
        )

    @property
    def is_api(self):
        return self.template.startswith("/api/")

    @property
    def methods(self):
        if not self.is_api:
            return ["get"]
        handled = getattr(self.view, "actions", None) or dir(self.view.cls)
        return [method for method in ("get", "post", "patch", "delete") if method in handled]


def all_routes(patterns=None, prefix="/"):
    for pattern in get_resolver().url_patterns if patterns is None else patterns:
        text = prefix + str(pattern.pattern).strip("^$")
        if isinstance(pattern, URLResolver):
            yield from all_routes(pattern.url_patterns, text)
        else:
            yield Route(text, pattern.name, pattern.callback)
