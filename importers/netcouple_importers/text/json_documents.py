"""JSON text to values, within the size limit."""

import json
import re
from collections.abc import Callable
from typing import Any

from netcouple_importers import limits
from netcouple_importers.text.source import Source

_START = re.compile(r'\s*+(\[\s*+[\[{\]]|\{\s*+["}])')
_BLANKS = re.compile(r"\s*")


def looks_like_json(text: str) -> bool:
    """Whether `text` starts as an object does, or a list of objects or lists."""
    return bool(_START.match(text))


def parse_documents(
    source: Source,
    text: str,
    object_hook: Callable[[dict[str, Any]], Any] | None = None,
    *,
    most_values: int | None = None,
) -> list[Any]:
    """The documents in `text`: one, or several in JSON Lines and in files that were joined.

    `source` is named in errors, and `object_hook` is that of `json.loads`. A hook that keeps
    little may allow for `most_values` beyond the usual limit.
    """
    most_values = most_values or limits.VALUES
    # A bracket costs more memory than any other character, so it is counted before parsing.
    if 2 * (text.count("{") + text.count("[")) + text.count(",") > most_values:
        raise source.too_large(most_values, "values")
    decoder, documents, end = json.JSONDecoder(object_hook=object_hook), [], 0
    try:
        while (blanks := _BLANKS.match(text, end)) and blanks.end() < len(text):
            document, end = decoder.raw_decode(text, blanks.end())
            documents.append(document)
    except json.JSONDecodeError as error:
        ends_early = not text[error.pos :].strip() or error.msg.startswith("Unterminated")
        cause = "truncated" if ends_early else "not valid"
        raise source.error(f"the JSON is {cause} ({error.msg})", error.lineno) from None
    except (RecursionError, ValueError):
        raise source.error("the JSON is nested too deeply or has an overlong number") from None
    return documents
