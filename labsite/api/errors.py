from typing import Any

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from rest_framework.response import Response
from rest_framework.views import exception_handler

from labsite.errors import BadRows, TooLarge, WrongState


def answer_error(error: Exception, context: dict[str, Any]) -> Response | None:
    """Give each refusal from a service its status."""
    if isinstance(error, BadRows):
        return Response({"detail": error.messages[0], "errors": [problem._asdict() for problem in error.problems]}, 400)
    if isinstance(error, ValidationError):
        fields: dict[str, Any] = (
            error.message_dict if hasattr(error, "error_dict") else {NON_FIELD_ERRORS: error.messages}
        )
        return Response(
            {"non_field_errors" if name == NON_FIELD_ERRORS else name: fields[name] for name in fields}, 400
        )
    if isinstance(error, WrongState | TooLarge):
        return Response({"detail": str(error)}, 409 if isinstance(error, WrongState) else 413)
    return exception_handler(error, context)
