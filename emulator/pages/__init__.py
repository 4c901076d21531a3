"""Printouts and pages: rows of text with their meanings, the templates and the glossary."""
