from django.urls import path

from catalog.staff.copying import found, searching, servers

_COPY = "o/<str:code>/copying"
_OURS = f"{_COPY}/network/<int:found_id>"
_ANSWER = f"{_COPY}/answers/<int:answer_id>"
_SERVERS = "o/<str:code>/servers"

urlpatterns = [
    path(_COPY, searching.new_search, name="copy_search"),
    path(f"{_COPY}/<int:search_id>", searching.results, name="copy_results"),
    path(_OURS, found.preview_ours, name="copy_preview_ours"),
    path(f"{_OURS}/open", found.open_ours, name="copy_open_ours"),
    path(_ANSWER, searching.one_answer, name="copy_answer"),
    path(f"{_ANSWER}/<int:place>", found.preview_remote, name="copy_preview"),
    path(f"{_ANSWER}/<int:place>/open", found.open_remote, name="copy_open"),
    path(_SERVERS, servers.list_servers, name="servers"),
    path(f"{_SERVERS}/new", servers.new_server, name="new_server"),
    path(f"{_SERVERS}/<int:server_id>", servers.edit_server, name="edit_server"),
    path(f"{_SERVERS}/<int:server_id>/enable", servers.enable, name="enable_server"),
    path(f"{_SERVERS}/<int:server_id>/test", servers.try_out, name="try_server"),
    path(f"{_SERVERS}/<int:server_id>/remove", servers.remove, name="remove_server"),
]
