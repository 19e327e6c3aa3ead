import json
import os
import subprocess
import sys

import pytest
from django.db import connection

from catalog.jobs.runner import run_waiting_jobs, unattended_jobs
from catalog.models import Import, Item
from fichero.home import create_data_folder
from tests.catalog.staff.imports.test_running import numbered
from tests.support.processes import CHECKOUT, eventually
from tests.support.turns import turn_cut_short, turns_until, writers_held

pytestmark = pytest.mark.processes

RUNNER = """
import json, os, django
from django.conf import settings
settings.DATABASES["default"].update(json.loads(os.environ["TEST_DATABASE"]))
django.setup()
from catalog.jobs.runner import run_waiting_jobs
run_waiting_jobs()
"""


def test_an_import_whose_runner_is_killed_resumes_with_nothing_lost_or_doubled(
    transactional_db, wizard, school, tmp_path
):
    upload = wizard.drop(numbered(3000))
    run_waiting_jobs()
    wizard.client.post(wizard.url("start_upload", upload))
    names = ("NAME", "USER", "PASSWORD", "HOST", "PORT", "OPTIONS")
    # Another data folder makes it another node, which has only the database to find the file in.
    create_data_folder(tmp_path)
    environment = {
        **os.environ,
        "DJANGO_SETTINGS_MODULE": "fichero.settings",
        "FICHERO_HOME": str(tmp_path),
        "TEST_DATABASE": json.dumps({name: connection.settings_dict[name] for name in names}),
    }
    with (
        writers_held(**connection.get_connection_params()) as take_turn,
        subprocess.Popen([sys.executable, "-c", RUNNER], env=environment, cwd=CHECKOUT) as runner,
    ):
        try:
            turns_until(take_turn, Import.objects.filter(created__gt=0).exists)
            turn_cut_short(take_turn, runner.kill, 0.1)
        finally:
            runner.kill()
    eventually(unattended_jobs)
    assert Import.objects.get().state == Import.State.RUNNING
    assert 0 < school.records.count() < 3000

    run_waiting_jobs()
    job = Import.objects.get()
    assert (job.state, job.created, job.read) == (Import.State.DONE, 3000, 3000)
    numbers = school.records.values_list("control_number", flat=True)
    assert sorted(map(int, numbers)) == list(range(1, 3001))
    assert Item.objects.count() == 3000
