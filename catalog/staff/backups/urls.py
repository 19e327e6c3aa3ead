from django.urls import path

from catalog.staff.backups import views

urlpatterns = [
    path("o/<str:code>/backups/", views.list_backups, name="backups"),
    path("o/<str:code>/backups/new", views.back_up_now, name="new_backup"),
    path("o/<str:code>/backups/files/<str:name>", views.download_backup, name="backup"),
]
