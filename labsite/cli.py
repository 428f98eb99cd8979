"""The `triplepoint` command: Django's management commands, with the data folder chosen first."""

import os
import sys

from django.core.management import execute_from_command_line

from labsite.datafolder import DEMO_FOLDER


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "labsite.settings")
    if "--demo" in sys.argv or sys.argv[1:2] == ["load_demo"]:
        os.environ.setdefault("TRIPLEPOINT_DATA", str(DEMO_FOLDER))
    execute_from_command_line(sys.argv)
