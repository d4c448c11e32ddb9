"""The data within a web map's script, which is never run.

chompjs would pass over a broken literal in silence, and lose the names of a script's layers.
"""

import re

_OPENING = r"""\{\s*+["}'/]|\{\s*+\w++\s*+:|\[\s*+(?:[\[\]{"\d/]|null|$)"""
"""Of data, and not of a title in brackets."""

_NAME = r"[\w$][\w$.\[\]'\"]{0,200}"
_STRING = r'"(?:[^"\\\n]++|\\.)*+"?'
_COMMENT = r"//[^\n]*+|/\*(?s:.*?)(?:\*/|\Z)"
_SCRIPT = re.compile(
    rf"(?:[\s;]|{_COMMENT}|[\"']use strict[\"'])*+"
    rf"(?:(?:export\s+)?(?:var|let|const)\s+{_NAME}\s*[=:]|export\s+default\s"
    rf"|(?:{_NAME}\s*=\s*)?(?:{_NAME}\s*\(\s*)?(?:{_OPENING}))",
    re.IGNORECASE,
)
_LOOSE = re.compile(
    rf"{_STRING}|'(?P<single>(?:[^'\\\n]++|\\.)*+)'?|(?P<comment>{_COMMENT})"
    rf"|(?<![\w$])(?P<key>[\w$]++)(?=\s*+:)|(?P<comma>,)(?=(?:\s|{_COMMENT})*+[\]}}])"
)
_LEAD = re.compile(
    r'(?:(?P<name>"\w++"\]|(?<![\w$])[\w$]++)\s*+=|[=(]|\bdefault)'
    rf"\s*+(?={_OPENING})|(?P<string>{_STRING})",
    re.IGNORECASE,
)
_QUOTE = re.compile(r'\\.|"')


def is_json_or_script(text: str) -> bool:
    return bool(_SCRIPT.match(text))


def with_strict_literals(script: str) -> str:
    """With keys and strings as JSON writes them, and no comments. Each line keeps its number."""

    def strict(token: re.Match[str]) -> str:
        if token["single"] is not None:
            text = _QUOTE.sub(lambda m: {'"': r"\"", r"\'": "'"}.get(m[0], m[0]), token["single"])
            return f'"{text}"'
        if token["key"]:
            return f'"{token[0]}"'
        return "\n" * token[0].count("\n") if token["comment"] or token["comma"] else token[0]

    return _LOOSE.sub(strict, script)


def next_literal(script: str, start: int) -> tuple[str, int] | None:
    """The name and the start of the next data that is assigned, exported or passed to a call."""
    lead = next((m for m in _LEAD.finditer(script, start) if not m["string"]), None)
    return lead and ((lead["name"] or "").strip('"]'), lead.end())
