import time
from typing import Any

from django.conf import settings
from django.core.cache import cache
from rest_framework.request import Request
from rest_framework.throttling import BaseThrottle

from labsite.models import ApiToken


class TokenThrottle(BaseThrottle):
    """Requests a minute for each token. Each web process counts its own, so that the API does not depend on Redis."""

    def allow_request(self, request: Request, view: Any) -> bool:
        if not isinstance(request.auth, ApiToken):
            return True
        minute, self.seconds_in = divmod(time.time(), 60)
        key = f"token:{request.auth.sha256}:{minute}"
        cache.add(key, 0, timeout=120)
        return cache.incr(key) <= settings.TOKEN_REQUESTS_PER_MINUTE

    def wait(self) -> float:
        return 60 - self.seconds_in
