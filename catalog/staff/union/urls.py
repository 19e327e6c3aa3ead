from django.urls import path

from catalog.staff.union import decisions, review, title_page

urlpatterns = [
    path("o/<str:code>/duplicates/", review.show_pair, name="review"),
    path("o/<str:code>/duplicates/decide", review.decide, name="decide_pair"),
    path("o/<str:code>/duplicates/decisions/", decisions.list_decisions, name="decisions"),
    path("o/<str:code>/duplicates/decisions/undo", decisions.undo, name="undo_decision"),
    path("records/<int:record_id>/title/", title_page.show_title, name="record_title"),
    path("records/<int:record_id>/title/change", title_page.change, name="change_title"),
]
