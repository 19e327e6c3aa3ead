from django.urls import path

from catalog.staff.items import copies, holdings, item_list

_COPY = "records/<int:record_id>/copies/<int:place>/"

urlpatterns = [
    path("o/<str:code>/copies/", item_list.list_items, name="items"),
    path("records/<int:record_id>/copies/add", copies.add, name="add_copies"),
    path(_COPY, copies.edit, name="edit_copy"),
    path(f"{_COPY}withdraw", copies.withdraw, name="withdraw_copy"),
    path(f"{_COPY}reinstate", copies.reinstate, name="reinstate_copy"),
    path(f"{_COPY}remove", copies.remove, name="remove_copy"),
    path("records/<int:record_id>/issues", holdings.receive, name="receive_issue"),
]
