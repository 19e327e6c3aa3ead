from typing import Any

from django.db import migrations, models


def describe_what_is_stored(apps: Any, schema_editor: Any) -> None:
    if apps.get_model("catalog", "CatalogRecord").objects.exists():
        first = {"description": 1, "profile": 1, "grouping": 1}
        catalogues = apps.get_model("catalog", "Catalogue").objects
        catalogues.update_or_create(pk=1, defaults={"versions": first})


class Migration(migrations.Migration):
    only_adds = True  # see catalog.maintenance.upgrading

    dependencies = [
        ("catalog", "0003_record_arrival_index"),
    ]

    operations = [
        migrations.AddField(
            model_name="catalogrecord",
            name="earlier_title",
            field=models.BigIntegerField(null=True),
        ),
        migrations.AddField(
            model_name="catalogue",
            name="upgrade",
            field=models.JSONField(null=True),
        ),
        migrations.AddField(
            model_name="catalogue",
            name="versions",
            field=models.JSONField(null=True),
        ),
        migrations.AddField(
            model_name="job",
            name="size",
            field=models.BigIntegerField(null=True),
        ),
        migrations.AddField(
            model_name="job",
            name="started_at",
            field=models.DateTimeField(null=True),
        ),
        migrations.AddField(
            model_name="job",
            name="waits_for",
            field=models.BigIntegerField(null=True),
        ),
        migrations.RunPython(describe_what_is_stored, migrations.RunPython.noop),
    ]
