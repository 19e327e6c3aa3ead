from django.urls import path

from catalog.staff.records import record_page

urlpatterns = [
    path("records/<int:record_id>/", record_page.show_record, name="record"),
    path("records/<int:record_id>/copies/add", record_page.show_record, name="add_copies"),
]
