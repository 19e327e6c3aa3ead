from django.urls import path

from catalog.staff.jobs import views

urlpatterns = [
    path("o/<str:code>/jobs/<int:job_id>/", views.show_job, name="job"),
    path("o/<str:code>/jobs/<int:job_id>/cancel", views.cancel, name="cancel_job"),
    path("o/<str:code>/jobs/<int:job_id>/file", views.output, name="job_output"),
]
