import json
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parents[3] / "labsite/examples"


@pytest.fixture(scope="session")
def example_text():
    return lambda name: (EXAMPLES / name).read_text(encoding="utf-8")


@pytest.fixture(scope="session")
def example(example_text):
    return lambda name: json.loads(example_text(f"{name}.json"))


@pytest.fixture(scope="session")
def scales(example):
    return example("scales")
