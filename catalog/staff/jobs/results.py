"""The page that shows what a job did."""

from django.urls import reverse

from catalog.jobs.tasks import name_of
from catalog.models import Job

# By task: the page, and the job's argument that its address takes.
_PAGES = {
    "import": ("staff:upload", "upload"),
    "withdraw": ("staff:import", "import"),
    "bring-back": ("staff:import", "import"),
    "resolve-conflicts": ("staff:import", "import"),
    "revise-format": ("staff:imports", ""),
    "harvest": ("staff:feed", "feed"),
    "export": ("staff:export_result", "export"),
}


def result_page(job: Job) -> str:
    """Blank if the job's own page says all that there is to say."""
    if job.next_url or name_of(job) not in _PAGES:
        return job.next_url
    page, argument = _PAGES[name_of(job)]
    ids = [job.arguments[argument]] if argument else []
    return reverse(page, args=[job.organisation.code, *ids])
