"""HTML to PDF. The renderer is given everything that it needs, and fetches nothing."""

import atexit
import threading
from functools import cache
from typing import Any

from django.conf import settings

FONT_FILES = {("400", "normal"): "Regular", ("400", "italic"): "It", ("600", "normal"): "Semibold"}

# Pango's font map is shared between documents, and is not safe across threads.
_one_at_a_time = threading.Lock()


class RenderingFailed(Exception):
    pass


def render_pdf(html: str, **options: Any) -> bytes:
    # Imported here: it takes half a second and needs Pango, which most commands can do without.
    from weasyprint import HTML
    from weasyprint.urls import FatalURLFetchingError, URLFetcher

    fetcher = URLFetcher(allowed_protocols={"data"}, fail_on_errors=True)
    with _one_at_a_time:
        fonts, faces = _fonts()
        try:
            return HTML(string=html, url_fetcher=fetcher).write_pdf(stylesheets=[faces], font_config=fonts, **options)
        except FatalURLFetchingError as error:  # A BaseException, which would end the worker.
            raise RenderingFailed(f"The document asked for something outside itself: {error}") from error


@cache
def _fonts() -> tuple[Any, Any]:
    from weasyprint import CSS
    from weasyprint.text.fonts import FontConfiguration

    rules = []
    for (weight, style), name in FONT_FILES.items():
        url = (settings.FONT_FOLDER / f"SourceSansPro-{name}.ttf").as_uri()
        face = f'font-family: "Source Sans Pro"; font-weight: {weight}; font-style: {style}; src: url("{url}")'
        rules.append(f"@font-face {{ {face} }}")
    fonts = FontConfiguration()
    atexit.register(_fonts.cache_clear)  # It removes its temporary folder, which it cannot do once Python unloads.
    return fonts, CSS(string="\n".join(rules), font_config=fonts)
