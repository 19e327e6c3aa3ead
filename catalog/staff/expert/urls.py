from django.urls import path

from catalog.staff.expert import dictionary_page, kept_searches

urlpatterns = [
    path("o/<str:code>/dictionary/", dictionary_page.show_dictionary, name="dictionary"),
    path("o/<str:code>/searches/save", kept_searches.save, name="save_search"),
    path("o/<str:code>/searches/clear", kept_searches.clear_history, name="clear_searches"),
    path(
        "o/<str:code>/searches/<int:search_id>/delete", kept_searches.delete, name="delete_search"
    ),
]
