"""Celery only wakes a worker. What is pending is a row in the database: see labsite.work."""

import os

from celery import Celery

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "labsite.settings")
app = Celery("triplepoint")
app.config_from_object("django.conf:settings", namespace="CELERY")


@app.task(name="labsite.run_work")
def run_work(work_id: int) -> None:
    from labsite import work  # Models load only once Celery has set Django up.

    work.run(work_id)


@app.task(name="labsite.sweep")
def sweep() -> None:
    from labsite import work

    work.schedule()
    for work_id in work.due_ids():
        run_work.delay(work_id)
