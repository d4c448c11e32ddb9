"""Messages, and the language in which they are shown. Each is a gettext catalogue in this folder.

A message is a template in English, which is its id, and values for its placeholders:

- A value that is itself a message is said in the same language.
- A number takes a format as in `str.format`, and gets the language's marks.
- Any other text, such as an id or a name, is never changed.

A message is a `str`, so it goes wherever text does. An f-string or a method of `str` gives plain
text, which can no longer be said in another language: write whole sentences, or use `joined`.

`{name!l}` and `{name!u}` put a value's first letter in lower or upper case. `tools/messages.py`
finds the templates, so each must be written out in the call that uses it.
"""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from importlib.resources import files

from plrp_core.language.message import Joined, Message, Numeral, Phrase, told
from plrp_core.language.plain import ENGLISH, Language

__all__ = ["ENGLISH", "Language", "Message"]

_CURRENT = ContextVar("language", default=ENGLISH)


def languages() -> list[str]:
    """Their codes."""
    names = (file.name for file in files(__package__).iterdir())
    return ["en", *sorted(name.removesuffix(".po") for name in names if name.endswith(".po"))]


@cache
def language_of(code: str) -> Language:
    """A code such as "es-MX" writes numbers as that country does. Others raise `ValueError`."""
    tag = code.replace("_", "-")
    if (base := tag.partition("-")[0].lower()) not in languages():
        raise ValueError(f"Unknown language {code!r}: choose from {', '.join(languages())}.")
    if base == "en":
        return ENGLISH
    from plrp_core.language.translated import Translated  # English needs no Babel.

    return Translated(tag, (files(__package__) / f"{base}.po").read_bytes())


@contextmanager
def speaking(language: Language) -> Iterator[None]:
    """For this thread alone."""
    token = _CURRENT.set(language)
    try:
        yield
    finally:
        _CURRENT.reset(token)


def current() -> Language:
    return _CURRENT.get()


def tr(template: str, /, **values: object) -> str:
    """A message whose text is in the current language."""
    return Phrase.make(current(), template, values)


def tr_n(singular: str, plural: str, count: float, /, **values: object) -> str:
    """As `tr`, in the form that goes with the count."""
    return Phrase.make(current(), singular, values, plural=plural, how_many=count)


def tr_as(context: str, template: str, /, **values: object) -> str:
    """As `tr`, for English that means something else elsewhere, such as the verb "Stop"."""
    return Phrase.make(current(), template, values, context=context)


def english(template: str, /, **values: object) -> str:
    """A message whose text is in English: a constant, or one that a file keeps."""
    return Phrase.make(ENGLISH, template, values)


def retold(text: str) -> str:
    """A message in the current language. Any other text stays as it is."""
    return told(text, current())


def translations(text: str) -> set[str]:
    """A message in every language, by which a file of ours is known in whichever it was written."""
    return {told(text, language_of(code)) for code in languages()}


def joined(separator: str, parts: Iterable[str]) -> str:
    """As `str.join`, but the parts can still be said in another language."""
    return Joined.make(current(), separator, parts)


def figure(value: float, form: str) -> str:
    """As `format`, with the current language's marks for decimals and thousands."""
    return Numeral.make(current(), format(value, form))
