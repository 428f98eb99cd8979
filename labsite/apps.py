from django.apps import AppConfig
from django.db.models.signals import post_migrate, pre_migrate


class LabsiteConfig(AppConfig):
    name = "labsite"

    def ready(self) -> None:
        from labsite import triggers
        from labsite.search import index

        for outside_migrations in (triggers, index):
            pre_migrate.connect(outside_migrations.lift_for_migration, sender=self)
            post_migrate.connect(outside_migrations.install, sender=self)
