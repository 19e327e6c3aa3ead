from django.urls import path

from catalog.staff.headings import references, views

urlpatterns = [
    path("o/<str:code>/headings/", views.list_headings, name="headings"),
    path("o/<str:code>/headings/variants", views.list_variants, name="heading_variants"),
    path("o/<str:code>/headings/merge", views.merge, name="merge_headings"),
    path("o/<str:code>/references/", references.list_references, name="references"),
    path("o/<str:code>/references/<int:reference_id>/", references.edit, name="edit_reference"),
    path(
        "o/<str:code>/references/<int:reference_id>/remove",
        references.remove,
        name="remove_reference",
    ),
]
