from django.urls import path

from catalog.staff.harvests import views

_FEEDS = "o/<str:code>/harvests"

urlpatterns = [
    path(_FEEDS, views.list_feeds, name="harvests"),
    path(f"{_FEEDS}/new", views.new_feed, name="new_feed"),
    path(f"{_FEEDS}/<int:feed_id>", views.show_feed, name="feed"),
    path(f"{_FEEDS}/<int:feed_id>/edit", views.edit_feed, name="edit_feed"),
    path(f"{_FEEDS}/<int:feed_id>/remove", views.remove, name="remove_feed"),
    path(f"{_FEEDS}/<int:feed_id>/run", views.harvest_now, name="harvest_now"),
]
