from django.db import migrations

_TABLE = "ALTER TABLE catalog_catalogrecord"


class Migration(migrations.Migration):
    """A record that fits in a page is stored as it is. Compressing it saves a little room, and
    takes much of the time that PostgreSQL spends on an import."""

    dependencies = [("catalog", "0001_initial")]
    operations = [
        migrations.RunSQL(
            f"{_TABLE} SET (toast_tuple_target = 8160)", f"{_TABLE} RESET (toast_tuple_target)"
        )
    ]
