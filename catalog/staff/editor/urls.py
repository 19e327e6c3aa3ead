from django.urls import path

from catalog.staff.editor import lookups, views

urlpatterns = [
    path("o/<str:code>/catalogue/", views.new_record, name="new_record"),
    path("o/<str:code>/catalogue/copy/<int:source_id>", views.copy_record, name="editor_copy"),
    path("o/<str:code>/catalogue/review", lookups.review_new, name="review_new"),
    path("o/<str:code>/catalogue/headings", lookups.headings, name="editor_headings"),
    path("o/<str:code>/catalogue/targets", lookups.targets, name="editor_targets"),
    path("o/<str:code>/catalogue/link", lookups.link, name="editor_link"),
    path("o/<str:code>/catalogue/inventory", lookups.inventory, name="editor_inventory"),
    path("o/<str:code>/catalogue/token", lookups.token, name="editor_token"),
    path("records/<int:record_id>/edit", views.edit_record, name="edit_record"),
    path("records/<int:record_id>/edit/review", lookups.review_edit, name="review_edit"),
    path("records/<int:record_id>/duplicate", views.duplicate_record, name="duplicate_record"),
    path("records/<int:record_id>/add-edition", views.add_edition, name="add_edition"),
    path("records/<int:record_id>/add-analytic", views.add_analytic, name="add_analytic"),
]
