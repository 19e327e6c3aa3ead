"""What the web workers that `fichero serve` starts load."""

from django.core.handlers.wsgi import WSGIHandler

from fichero.processes import leave_with_supervisor
from fichero.startup import set_up_django

leave_with_supervisor()
set_up_django()
application = WSGIHandler()
