"""The screens behind sign-in, one package a subject."""
