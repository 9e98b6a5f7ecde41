"""What every self-contained page shares: its frame, its style and its security policy."""

import base64
import hashlib

import jinja2
from importlib_resources import files

from nlscore._support.display import visible
from nlscore._support.version import VERSION


def render_page(name: str, /, **context: object) -> str:
    """The template `NAME.html`, which extends `page.html`, with `NAME.css` and `NAME.js` inside it."""
    environment = jinja2.Environment(
        loader=jinja2.FunctionLoader(_source),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(number="{:,}".format, visible=visible)
    style, script = (_source("page.css") or "") + (_source(f"{name}.css") or ""), _source(f"{name}.js") or ""
    return environment.get_template(f"{name}.html").render(
        context,
        version=VERSION,
        style=style,
        script=script,
        policy=f"default-src 'none'; style-src {_digest(style)}; script-src {_digest(script)}",
    )


def _source(name: str) -> str | None:
    file = files(__package__) / "templates" / name
    return file.read_text(encoding="utf-8") if file.is_file() else None


def _digest(source: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(source.encode()).digest()).decode()}'"
