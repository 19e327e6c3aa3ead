from django.http import HttpRequest, HttpResponse

from catalog.records.card import make_card
from catalog.staff.access import record_for, staff_page


def show_record(request: HttpRequest, record_id: int) -> HttpResponse:
    row = record_for(request, record_id)
    context = {"row": row, "card": make_card(row.description)}
    return staff_page(request, "staff/records/record.html", row.library, "records", context)
