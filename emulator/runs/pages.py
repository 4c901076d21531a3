"""The templates. Each lies in the folder whose words it holds."""

import functools
from typing import Any

import jinja2

import emulator


@functools.cache
def _environment(roots: tuple[str, ...]) -> jinja2.Environment:
    return jinja2.Environment(
        loader=jinja2.FileSystemLoader(roots),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )


def rendered(template: str | list[Any], **values: Any) -> str:
    """Return the page that a template makes. From a list, the first that exists is used."""
    return (
        _environment(tuple(emulator.__path__))
        .get_or_select_template(template)
        .render(version=emulator.__version__, **values)
    )
