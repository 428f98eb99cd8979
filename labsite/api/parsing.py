from typing import Any

from django.utils.translation import gettext as _
from rest_framework.exceptions import ParseError
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.parsers import JSONParser


class JsonParser(JSONParser):
    # NaN gets past the parser so that the field which refuses it can say where it stands.
    strict = False

    def parse(self, stream: Any, media_type: str | None = None, parser_context: Any = None) -> dict[str, Any]:
        try:
            body = super().parse(stream, media_type, parser_context)
        except RecursionError:
            raise ParseError(_("The JSON is nested too deeply.")) from None
        if not isinstance(body, dict):
            raise ParseError(_("The body must be a JSON object."))
        return body


class AlwaysJson(DefaultContentNegotiation):
    """Answers are JSON or a stored file, whatever `Accept` says: a client that asks for a PDF must not get 406."""

    def select_renderer(self, request: Any, renderers: Any, format_suffix: str | None = None) -> Any:
        return renderers[0], renderers[0].media_type
