"""Text that keeps what it was made from, so that it can be said again in another language."""

from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from numbers import Number
from string import Formatter
from typing import Any, Self

from plrp_core.language.plain import ENGLISH, Language


class Message(str):
    """A `str` in one language, with the data to say it in any other. It is never parsed."""

    tag: str
    """Of the language that its text is in."""
    first: "Message | None" = None
    """The one that it was said again from."""

    @classmethod
    def of(cls, text: str, language: Language, **data: Any) -> Self:
        message = cls(text)
        vars(message).update(data, tag=language.tag)
        return message

    def said(self, language: Language) -> "Message":
        first = self if self.first is None else self.first
        if first.tag == language.tag or (again := first._again(language)) is None:
            return first
        again.first = first
        return again

    def _again(self, language: Language) -> "Message | None":
        """`None` where the language cannot say it."""
        return None


class Phrase(Message):
    """An entry of the catalogues, with its values. Its id is its template in English."""

    id: str
    values: Mapping[str, object]
    plural: str = ""
    """The English template for any `how_many` but 1."""
    how_many: float | None = None
    context: str = ""
    """What tells apart two entries with the same English."""

    @classmethod
    def make(cls, language: Language, id: str, values: Mapping[str, object], **form: Any) -> Self:
        how_many = form.get("how_many")
        template = language.template(id, how_many, form.get("context", ""))
        if template is None:
            template = id if how_many in (None, 1) else form["plural"]
        text = _filled(template, values, language) if values else template
        return cls.of(text, language, id=id, values=values, **form)

    def _again(self, language: Language) -> Message | None:
        # One from a file may have any id, so only a catalogue's own entries are filled in.
        if language is not ENGLISH and not self._fits(language):
            return None
        form = {"plural": self.plural, "how_many": self.how_many, "context": self.context}
        return Phrase.make(language, self.id, self.values, **form)

    def _fits(self, language: Language) -> bool:
        template = language.template(self.id, self.how_many, self.context)
        names = (name for _, name, *_ in _parsed(template or "") if name)
        return template is not None and all(name in self.values for name in names)


class Joined(Message):
    """Whole sentences, or the items of a list, with a separator that no language changes."""

    separator: str
    parts: tuple[str, ...]

    @classmethod
    def make(cls, language: Language, separator: str, parts: Iterable[str]) -> Self:
        parts = tuple(parts)
        text = separator.join(told(part, language) for part in parts)
        return cls.of(text, language, separator=separator, parts=parts)

    def _again(self, language: Language) -> Message:
        return Joined.make(language, self.separator, self.parts)


class Numeral(Message):
    """A number that is already rounded."""

    digits: str
    """With a decimal point and commas."""

    @classmethod
    def make(cls, language: Language, digits: str) -> Self:
        return cls.of(language.marked(digits), language, digits=digits)

    def _again(self, language: Language) -> Message:
        return Numeral.make(language, self.digits)


def told(text: str, language: Language) -> str:
    """A message in the language. Any other text, such as a user's, stays as it is."""
    return text.said(language) if isinstance(text, Message) else text


def upper_first(text: str) -> str:
    return text[:1].upper() + text[1:]


_CASES: dict[str | None, Callable[[str], str]] = {
    None: str,
    "l": lambda text: text[:1].lower() + text[1:],
    "u": upper_first,
}


@lru_cache(4096)
def _parsed(template: str) -> tuple[tuple[str, str | None, str | None, str | None], ...]:
    return tuple(Formatter().parse(template))


def _filled(template: str, values: Mapping[str, object], language: Language) -> str:
    text = ""
    for words, name, form, conversion in _parsed(template):
        text += words
        if name is None:
            continue
        value = values[name]
        if conversion == "r":
            text += repr(value)
        elif isinstance(value, str):
            text += _CASES[conversion](told(value, language))
        elif isinstance(value, Number):
            text += language.marked(format(value, form or ""))
        else:
            text += str(value)
    return text
