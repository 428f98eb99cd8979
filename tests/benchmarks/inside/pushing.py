import json

from django.db import transaction
from rest_framework import serializers

from calibration.models import Reading, ReadingBatch
from tests.benchmarks.inside.clock import timed
from tests.benchmarks.inside.filling import lab, logged_readings

OWN_FIELDS = ["channel", "value", "unit", "polarity", "taken_at"]


class Stock(serializers.ModelSerializer):
    """It is spared the job and the batch, the checks of the values and the audit entry."""

    class Meta:
        model = Reading
        fields = ["point", *OWN_FIELDS]


class Lean(serializers.ModelSerializer):
    point = serializers.IntegerField(source="point_id", required=False)

    class Meta(Stock.Meta):
        pass


def ours(rows):
    job, api, body = lab().job(), lab().api(lab().technician, "push"), json.dumps({"readings": rows})
    seconds = timed(lambda: api.post(f"/api/v1/jobs/{job.pk}/readings/", body, content_type="application/json"))
    assert job.readings.count() == len(rows)
    return seconds


def stock(serializer_class, rows):
    job = lab().job()
    ids = {point.number: point.pk for point in job.points.all()}
    body = json.dumps([row | {"point": ids[row["point"]]} if "point" in row else row for row in rows])

    @transaction.atomic
    def save():
        serializer = serializer_class(data=json.loads(body), many=True)
        serializer.is_valid(raise_exception=True)
        serializer.save(
            job=job, batch=ReadingBatch.objects.create(job=job, author=lab().technician, accepted=len(rows))
        )

    return timed(save)


def best_seconds(count):
    rows = logged_readings(count)
    rounds = [(ours(rows), stock(Stock, rows), stock(Lean, rows)) for _ in range(3)]
    return [min(each) for each in zip(*rounds, strict=True)]
