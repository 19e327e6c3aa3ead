"""One harvest: fetch the whole list, import it, and only then withdraw and move the date."""

from contextlib import closing, suppress
from datetime import datetime, timedelta
from time import monotonic, sleep

from django.utils import timezone

from catalog.actions.harvests import identities
from catalog.actions.imports.import_records import ImportOptions, run_import, start_import
from catalog.actions.permissions import actor_of, require_role
from catalog.exchange.spool import Spool
from catalog.importing.progress import by_stage, progress_between
from catalog.importing.storing import send_to_the_bin
from catalog.jobs.queue import Cancelled, report_progress, task
from catalog.models import CatalogRecord, Feed, Harvest, Import, Job
from catalog.models.imports import Outcome
from catalog.models.locks import library_locked
from catalog.models.people import Role
from catalog.protocols.deadline import Deadline
from catalog.protocols.oai import Repository
from catalog.records.problems import ProblemError
from catalog.storage.writer import writing

_SECONDS_A_LIST = 6 * 3600
# DSpace refreshes its feed nightly, so a change shows long after its datestamp. What comes
# again unchanged costs little.
_OVERLAP = timedelta(days=3)
_RETRY_WITHIN = timedelta(hours=3)
_FETCHED = 0.6  # the share of the progress bar


@task
def run_harvest(job: Job) -> None:
    feed = Feed.objects.filter(id=job.arguments["feed"], enabled=True).first()
    if feed is None:
        return
    require_role(actor_of(job), feed.library, Role.CATALOGUER)
    # From the start, or a list that took hours to fetch might have to be fetched again.
    with library_locked(feed.library_id):
        _harvest(job, feed)


def _harvest(job: Job, feed: Feed) -> None:
    _close_interrupted(feed)
    harvest = feed.harvests.create(
        since=None if job.arguments["everything"] else feed.complete_until
    )
    try:
        with closing(Spool()) as spool:
            clock = _fetch(job, harvest, spool)
            replaced = _import(job, harvest, spool) if spool.received else set()
            report_progress(job, 1)
            _conclude(job, harvest, spool, replaced, clock)
    except Exception as error:
        _note_failure(harvest, error)
        raise


def _fetch(job: Job, harvest: Harvest, spool: Spool) -> datetime:
    """Returns the repository's time before the list began."""
    feed, deadline, share = harvest.feed, Deadline(_SECONDS_A_LIST), 0.0

    def wait(seconds: float) -> None:
        until = monotonic() + min(seconds, deadline.left())
        while (left := until - monotonic()) > 0:
            report_progress(job, share)
            sleep(min(left, 1))

    repository = Repository(feed.url, wait)
    identity = repository.identify()
    since = identity.datestamp(harvest.since - _OVERLAP) if harvest.since else ""
    for page in repository.pages(feed.prefix or repository.marc_prefix(), feed.set_spec, since):
        deadline.left()
        spool.add(page.items)
        share = page.share * _FETCHED
        report_progress(job, share)
    if spool.lacks_types:
        with suppress(ProblemError):  # the records are of use without them
            for page in repository.pages("oai_dc", feed.set_spec, since):
                deadline.left()
                spool.add_types(page.items)
                report_progress(job, share)
    return identity.clock


def _import(job: Job, harvest: Harvest, spool: Spool) -> set[int]:
    """Returns the records that new ones have replaced."""
    feed, actor = harvest.feed, actor_of(job)
    identities.number_records(feed, spool)
    options = ImportOptions(file_name=f"OAI-PMH {feed.url}", format="marc21")
    imported = harvest.imported = start_import(actor, feed.library, spool, options)
    harvest.save(update_fields=["imported"])
    try:
        run_import(actor, imported, spool, by_stage(progress_between(job, _FETCHED, 1)))
    finally:
        replaced = identities.remember_records(feed, spool, imported)
    if imported.state != Import.State.DONE:
        raise Cancelled
    return replaced


def _conclude(
    job: Job, harvest: Harvest, spool: Spool, replaced: set[int], clock: datetime
) -> None:
    """One transaction: either the deletions and the new date both count, or neither does."""
    imported = harvest.imported
    with writing(job.person, job=imported) as writer:
        if imported:
            gone = identities.unclaimed(replaced | identities.release_deleted(harvest.feed, spool))
            live = CatalogRecord.objects.live().filter(id__in=gone)
            held = imported.entries.filter(outcome=Outcome.HELD)
            harvest.spared = held.count() + live.filter(edited_by_hand=True).count()
            rows = list(live.filter(edited_by_hand=False).prefetch_related("items"))
            send_to_the_bin(imported, rows, writer)
            harvest.withdrawn = len(rows)
            news = (imported.read - imported.unchanged, harvest.spared, harvest.withdrawn)
            if harvest.since and not any(news):  # only what the overlap brought again
                harvest.imported = None
                imported.delete()
        harvest.state = Job.State.DONE
        harvest.save()
        feed = harvest.feed
        unmoved = Feed.objects.filter(
            id=feed.pk, url=feed.url, set_spec=feed.set_spec, prefix=feed.prefix
        )
        unmoved.update(complete_until=clock)


def _note_failure(harvest: Harvest, error: Exception) -> None:
    this = Harvest.objects.filter(id=harvest.pk)
    if isinstance(error, Cancelled):
        this.update(state=Job.State.CANCELLED)
        return
    problem = error.problem.to_json() if isinstance(error, ProblemError) else None
    this.update(state=Job.State.FAILED, problem=problem)
    soon = timezone.now() + _RETRY_WITHIN
    Feed.objects.filter(id=harvest.feed_id, next_at__gt=soon).update(next_at=soon)


def _close_interrupted(feed: Feed) -> None:
    """Left running by a process that died."""
    interrupted = feed.harvests.filter(state=Job.State.RUNNING)
    imports = Import.objects.filter(harvests__in=interrupted, state=Import.State.RUNNING)
    imports.update(state=Import.State.FAILED)
    interrupted.update(state=Job.State.FAILED)
