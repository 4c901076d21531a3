"""The templates. Each lies in the folder whose words it holds."""

import base64
import functools
import hashlib
from typing import Any

import jinja2

import emulator
from emulator.pages import in_site
from emulator.pages.columns import first_columns
from emulator.pages.glossary import Glossary


@functools.cache
def _environment(roots: tuple[str, ...]) -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(roots),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters.update(first_columns=first_columns, without_advice=in_site.without_advice)
    environment.globals.update(compared=in_site.compared, NO_OUTCOME=in_site.NO_OUTCOME)
    return environment


def rendered(template: str | list[Any], **values: Any) -> str:
    """Return the page that a template makes. From a list, the first that exists is used."""
    environment = _environment(tuple(emulator.__path__))
    script = environment.get_template("pages/script.js").render()
    return environment.get_or_select_template(template).render(
        version=emulator.__version__,
        glossary=Glossary(),
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        **values,
    )
