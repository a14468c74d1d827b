"""The HTML templates, which escape all text that they are given."""

from functools import cache

import jinja2

from netcouple.report.measures import columns
from netcouple.report.naming import end_headings, together
from netcouple.report.wording import (
    amount,
    change,
    distance,
    enough,
    figure,
    hops,
    how_full,
    in_words,
    percent,
    topic,
)
from netcouple_importers.wording import counted


@cache
def template(name: str) -> jinja2.Template:
    """The file of that `name` in templates/, with the filters that write numbers."""
    templates = jinja2.Environment(
        loader=jinja2.PackageLoader("netcouple.report"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    numbers = amount, change, counted, distance, figure, hops, how_full, in_words, percent
    filters = *numbers, enough, topic
    templates.filters |= {function.__name__: function for function in filters}
    templates.globals |= {"columns": columns, "end_headings_of": end_headings, "together": together}
    templates.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    return templates.get_template(name)
