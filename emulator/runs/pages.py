"""The templates. Each lies in the folder whose words it holds."""

import base64
import functools
import hashlib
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
    environment = _environment(tuple(emulator.__path__))
    script = environment.get_template("runs/script.js").render()
    return environment.get_or_select_template(template).render(
        version=emulator.__version__,
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        **values,
    )
