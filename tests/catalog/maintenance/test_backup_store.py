from datetime import date, timedelta

from catalog.maintenance.backup_store import Kind, add_backup, backups, daily_backup_is_due
from tests.support.network import book, load


def test_a_daily_backup_is_due_once_there_are_records_and_once_a_day(school, settings):
    assert not daily_backup_is_due()
    load(school, [book("Rayuela")])
    settings.BACKUP_DAYS = 0
    assert not daily_backup_is_due()
    settings.BACKUP_DAYS = 7
    assert daily_backup_is_due()
    assert add_backup(Kind.DAILY)
    assert (daily_backup_is_due(), add_backup(Kind.DAILY)) == (False, None)


def test_rotation_keeps_a_week_the_first_of_six_months_and_what_is_not_its_own(db, settings):
    folder = settings.BACKUP_FOLDER
    for days in range(240):
        (folder / f"fichero-{date(2020, 1, 1) + timedelta(days)}-daily.zip").touch()
    spared = [folder / "fichero-mía.zip", folder / "fichero-2019-01-01-120000-before-upgrade.zip"]
    abandoned = folder / "fichero-2020-01-01-daily.zip.0a0a.part"
    for path in (*spared, abandoned):
        path.touch()

    made = add_backup(Kind.DAILY)

    kept = sorted(each.path.name[13:18] for each in backups() if each.month.startswith("2020"))
    assert kept == [*(f"0{month}-01" for month in range(4, 9)), *(f"08-{d}" for d in range(22, 28))]
    assert all(path.exists() for path in (*spared, made.path))
    assert not abandoned.exists()
