from django.http import Http404, HttpRequest, HttpResponse, StreamingHttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRedirect

from catalog.actions.cancel_job import cancel_job
from catalog.models import Job
from catalog.staff.access import organisation_for, signed_in, staff_page
from catalog.staff.downloads import download
from catalog.staff.jobs.results import result_page


def show_job(request: HttpRequest, code: str, job_id: int) -> HttpResponse:
    job = _job_for(request, code, job_id)
    result = result_page(job)
    if job.state == Job.State.DONE and result:
        is_poll = "HX-Request" in request.headers
        return HttpResponseClientRedirect(result) if is_poll else redirect(result)
    context = {"job": job, "result_page": result}
    return staff_page(request, "staff/jobs/job.html", job.organisation, "", context)


@require_POST
def cancel(request: HttpRequest, code: str, job_id: int) -> HttpResponse:
    cancel_job(signed_in(request), _job_for(request, code, job_id))
    return redirect("staff:job", code, job_id)


def output(request: HttpRequest, code: str, job_id: int) -> StreamingHttpResponse:
    file = _job_for(request, code, job_id).output
    if file is None:
        raise Http404
    return download(file.chunks(), file.name, file.content_type)


def _job_for(request: HttpRequest, code: str, job_id: int) -> Job:
    return get_object_or_404(organisation_for(request, code).jobs, id=job_id)
