import httpx
from django import forms
from django.utils.translation import gettext_lazy as _

from catalog.models import Feed
from catalog.staff.addresses import ServiceAddressField

_OAI_ARGUMENTS = ("verb", "metadataPrefix", "set", "from", "until", "resumptionToken", "identifier")


class FeedForm(forms.ModelForm):  # type: ignore[type-arg]
    url = ServiceAddressField(
        label=_("OAI-PMH address"),
        help_text=_("In Koha it ends in /cgi-bin/koha/oai.pl; in another Fichero, in /oai."),
    )

    class Meta:
        model = Feed
        fields = ["url", "set_spec", "prefix", "hours", "enabled"]
        help_texts = {
            "set_spec": _("Leave it blank to harvest the whole catalogue."),
            "prefix": _("Leave it blank to use the one under which the server offers MARC 21."),
            "enabled": _("The server is not contacted until this is ticked."),
        }

    def clean_url(self) -> str:
        """People paste the address of a request that they have just tried."""
        url = httpx.URL(self.cleaned_data["url"])
        for name in _OAI_ARGUMENTS:
            url = url.copy_remove_param(name)
        return str(url)
