from django.urls import path

from catalog.staff.batches import new, pages

urlpatterns = [
    path("o/<str:code>/batches/", pages.list_batches, name="batches"),
    path("o/<str:code>/batches/new", new.new_batch, name="batch_new"),
    path("o/<str:code>/batches/<int:batch_id>/", pages.show_batch, name="batch"),
    path("o/<str:code>/batches/<int:batch_id>/apply", pages.apply, name="apply_batch"),
    path("o/<str:code>/batches/<int:batch_id>/undo", pages.undo, name="undo_batch"),
    path("o/<str:code>/batches/<int:batch_id>/discard", pages.discard, name="discard_batch"),
]
