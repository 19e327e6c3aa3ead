from django.urls import path

from catalog.staff.printing import ordering, shelf_checks

_CHECK = "o/<str:code>/shelf-checks/<int:check_id>/"

urlpatterns = [
    path("o/<str:code>/print/", ordering.listings, name="printing"),
    path("o/<str:code>/print/cards/", ordering.cards, name="print_cards"),
    path("o/<str:code>/print/labels/", ordering.labels, name="print_labels"),
    path("o/<str:code>/print/registers/", ordering.registers, name="print_registers"),
    path("o/<str:code>/shelf-checks/", shelf_checks.list_checks, name="shelf_checks"),
    path(_CHECK, shelf_checks.show_findings, name="shelf_check"),
    path(f"{_CHECK}scan/", shelf_checks.scan, name="shelf_scan"),
    path(f"{_CHECK}forget", shelf_checks.forget, name="forget_scan"),
    path(f"{_CHECK}download", shelf_checks.download_findings, name="download_findings"),
    path(f"{_CHECK}delete", shelf_checks.delete, name="delete_shelf_check"),
]
