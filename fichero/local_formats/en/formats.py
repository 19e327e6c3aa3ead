"""The day comes first in both languages, as it does in print and in copies' dates."""

SHORT_DATE_FORMAT = "d/m/Y"
SHORT_DATETIME_FORMAT = "d/m/Y H:i"
