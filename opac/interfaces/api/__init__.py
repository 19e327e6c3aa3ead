"""The JSON API. openapi.json describes it."""
