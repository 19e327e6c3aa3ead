"""The dashboard counts nothing itself: each figure is a request of its own."""

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from catalog.staff.access import organisation_for, staff_page
from catalog.staff.dashboard.charts import draw
from catalog.staff.dashboard.counting import FIGURES, count, figure_named, records_behind

_A_PAGE = 50


@require_safe
def show_dashboard(request: HttpRequest, code: str) -> HttpResponse:
    organisation = organisation_for(request, code)
    context = {"figures": FIGURES, "below": organisation.children.order_by("kind", "name")}
    return staff_page(request, "staff/dashboard/dashboard.html", organisation, "dashboard", context)


@require_safe
def show_panel(request: HttpRequest, code: str, name: str) -> HttpResponse:
    organisation = organisation_for(request, code)
    figure = figure_named(name)
    counted = count(figure, organisation)
    chart = draw(figure, counted.rows)
    context = {
        "organisation": organisation,
        "figure": figure,
        "counted": counted,
        "chart": chart,
        "rows": [mark.row for mark in chart.marks],
    }
    return render(request, "staff/dashboard/panel.html", context)


@require_safe
def show_figure(request: HttpRequest, code: str, name: str) -> HttpResponse:
    organisation = organisation_for(request, code)
    figure = figure_named(name)
    counted = count(figure, organisation)
    page = Paginator(counted.rows, _A_PAGE).get_page(request.GET.get("page"))
    chart = draw(figure, list(page), whole=True)
    context = {"figure": figure, "counted": counted, "chart": chart, "page": page, "rows": page}
    return staff_page(request, "staff/dashboard/figure.html", organisation, "dashboard", context)


@require_safe
def list_records(request: HttpRequest, code: str, name: str) -> HttpResponse:
    organisation = organisation_for(request, code)
    figure = figure_named(name)
    row, records = records_behind(figure, organisation, request.GET.get("row"))
    page = Paginator(records, _A_PAGE).get_page(request.GET.get("page"))
    context = {"figure": figure, "row": row, "page": page}
    return staff_page(request, "staff/dashboard/records.html", organisation, "dashboard", context)
