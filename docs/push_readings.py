"""Pushes the readings of a job's third point, and prints its results: push_readings.py SITE ORDER_REFERENCE"""

import json
import os
import sys
import time
import uuid
from typing import Any
from urllib.error import HTTPError
from urllib.parse import quote
from urllib.request import Request, urlopen

if len(sys.argv) != 3 or "TRIPLEPOINT_TOKEN" not in os.environ:
    sys.exit("Usage: TRIPLEPOINT_TOKEN=… python push_readings.py SITE ORDER_REFERENCE")
site, order_reference = sys.argv[1].rstrip("/"), sys.argv[2]


def call(path: str, body: Any = None, key: str = "") -> Any:
    headers = {"Authorization": f"Bearer {os.environ['TRIPLEPOINT_TOKEN']}", "Content-Type": "application/json"}
    data = None if body is None else json.dumps(body).encode()
    try:
        with urlopen(Request(f"{site}/api/v1/{path}", data, headers | {"Idempotency-Key": key})) as response:
            return json.load(response)
    except HTTPError as refusal:
        sys.exit(f"{refusal.code}: {refusal.read().decode()}")


jobs = call(f"jobs/?order_reference={quote(order_reference)}")["results"]
if len(jobs) != 1:  # One order can cover several items.
    sys.exit(f"{len(jobs)} jobs have the order reference {order_reference}. It must name one.")
job = jobs[0]
readings = [{"point": 3, "channel": "item", "value": "130.0", "unit": "degC"}] * 2
for channel, values in {"ref1": ["149.597", "149.595"], "ref2": ["149.574", "149.572"]}.items():
    for polarity, value in zip("+-", values, strict=True):
        readings += [{"point": 3, "channel": channel, "value": value, "unit": "ohm", "polarity": polarity}] * 2

# If the connection drops, send the batch again with the same key: it is stored once.
call(f"jobs/{job['id']}/readings/", {"readings": readings}, key=str(uuid.uuid4()))
call(f"jobs/{job['id']}/compute/", {})
while (results := call(f"jobs/{job['id']}/results/"))["state"] == "pending":
    time.sleep(0.5)
if results["state"] != "current":
    sys.exit(f"The results are {results['state']}. {results['error']}")
for point in results["points"]:
    print("Point {number}: correction {correction} {unit}, U {U} {unit}".format(**point | point["reported"]))
for finding in results["findings"]:
    print(f"{finding['severity']}, point {finding['point'] or 'all'}: {finding['message']}")
