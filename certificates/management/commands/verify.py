import sys

from django.core.management import BaseCommand

from certificates.verification.command import main


class Command(BaseCommand):
    """Lists `verify` among the commands. labsite.cli runs it without loading the settings."""

    def run_from_argv(self, argv: list[str]) -> None:
        sys.exit(main(argv[2:]))
