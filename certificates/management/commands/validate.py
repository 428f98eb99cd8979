import sys

from django.core.management import BaseCommand

from certificates.validation.command import main


class Command(BaseCommand):
    """Lists `validate` among the commands. labsite.cli runs it without opening a laboratory."""

    def run_from_argv(self, argv: list[str]) -> None:
        sys.exit(main(argv[2:]))
