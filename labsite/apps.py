from django.apps import AppConfig
from django.db.models.signals import post_migrate, pre_migrate


class LabsiteConfig(AppConfig):
    name = "labsite"

    def ready(self) -> None:
        from labsite import triggers

        pre_migrate.connect(triggers.lift_for_migration, sender=self)
        post_migrate.connect(triggers.install, sender=self)
