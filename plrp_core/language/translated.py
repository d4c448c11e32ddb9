"""A language with a gettext catalogue, and with Babel's numbers and days."""

import io
import re
from gettext import GNUTranslations
from string import Formatter
from typing import Any

from babel import Locale, UnknownLocaleError
from babel.dates import get_day_names
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po
from babel.numbers import get_decimal_symbol, get_group_symbol

from plrp_core.errors import InputError
from plrp_core.language.plain import Language, Values

RETOLD, MAP, VERB = "retold", "map", "verb"
"""The contexts of `english` messages with placeholders, of the maps' scripts, and of `verb`."""
LONGEST_RETOLD = 1000

_COUNTED = re.compile(r"(\d[\d,]*(?:\.\d+)?)(?: ([a-z ]+?)s?)?")
_PRICE = re.compile(r"[A-Z]{3} \d[\d,.]*(?: M)?")
_JOINTS = re.compile(r"(?<=[.?]) (?=[A-Z])|, or | and ")
_SHAPES = {
    "id": r"[^\s:]+(?: \(.+\))?",
    "unit": r"\S+",
    "measured": "[a-z³ ]+",
    "interval": "day|week|fortnight|month|quarter|year|visit",
    "pickup": ".+ pickup",
    "origin": "[^:]+",
    "sentence": r".+\.",
    "column_role": r"\w+",
    "quoted": '".+"',
    "more": "(?: .+)?",
    "town": ".+, .+",
    "cured": "(?:(?!, ).)+",
}
"""What the placeholders of these names hold. One with a format holds a number."""
_BETWEEN_ITEMS = re.compile(", | and ")


class Translated(Language, Formatter):
    def __init__(self, tag: str, po_file: bytes) -> None:
        try:
            locale = Locale.parse(tag, sep="-")
        except (UnknownLocaleError, ValueError):
            raise InputError(
                f"Unknown language {tag!r}: give a code such as es or es-MX."
            ) from None
        self.tag, self.name = tag, _upper(locale.get_language_name() or tag)
        self.marks = get_decimal_symbol(locale) + get_group_symbol(locale)
        self.day_names, self.short_day_names = (
            tuple(_upper(get_day_names(width, "stand-alone", locale)[day]) for day in range(7))
            for width in ("wide", "abbreviated")
        )
        self._days = {
            names[day]: get_day_names(width, "format", locale)[day]
            for width in ("wide", "abbreviated")
            for names in [Language.day_names if width == "wide" else Language.short_day_names]
            for day in range(7)
        }
        catalogue = read_po(io.BytesIO(po_file))
        write_mo(compiled := io.BytesIO(), catalogue)
        self._messages = GNUTranslations(io.BytesIO(compiled.getvalue()))
        self.map_words = {
            str(m.id): str(m.string) for m in catalogue if m.context == MAP and m.string
        }
        stored = sorted(
            (str(m.id) for m in catalogue if m.context == RETOLD), key=_wording, reverse=True
        )
        self._patterns = {message: _pattern(message) for message in stored}

    def say(self, message: str, values: Values) -> str:
        text = message and self._messages.gettext(message)
        if text == message:  # It may be the singular of an entry with a plural.
            text = self._messages.ngettext(message, message, 1)
        return self._filled(text, values)

    def say_for(self, singular: str, plural: str, count: float, values: Values) -> str:
        whole = int(count) if count == int(count) else 2  # A fraction takes a plural.
        return self._filled(self._messages.ngettext(singular, plural, whole), values)

    def say_verb(self, message: str) -> str:
        return self._messages.pgettext(VERB, message)

    def retell(self, text: str) -> str:
        """Line by line, and in parts where it joins several messages."""
        if "\n" in text:
            return "\n".join(map(self.retell, text.split("\n")))
        if (counted := _COUNTED.fullmatch(text)) and self._knows(counted[2]):
            return self._retold_item(text)
        if (known := self.say(text, {})) != text or len(text) > LONGEST_RETOLD:
            return known
        for joint in _JOINTS.finditer(text):
            head, tail = text[: joint.start()], text[joint.end() :]
            if (first := self._whole(head)) != head and (rest := self.retell(tail)) != tail:
                return first + self.say(joint[0], {}) + rest
        return self._whole(text)

    def _whole(self, text: str) -> str:
        """By the longest message that it fits, whose values are retold in turn."""
        if self._knows(text):
            return self.say(text, {})
        for message, pattern in self._patterns.items():
            if match := pattern.fullmatch(text):
                values = {name: self._retold_value(v) for name, v in match.groupdict().items()}
                return self._filled(self._messages.pgettext(RETOLD, message), values)
        return text

    def marked(self, number: str) -> str:
        return number.translate(str.maketrans(Language.marks, self.marks))

    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, int | float):
            return self.marked(format(value, format_spec))
        return str(value)

    def convert_field(self, value: Any, conversion: str | None) -> Any:
        if conversion == "l":
            return value[:1].lower() + value[1:]
        return _upper(value) if conversion == "u" else value

    def _knows(self, noun: str | None) -> bool:
        return noun is not None and self.say(noun, {}) != noun

    def _filled(self, message: str, values: Values) -> str:
        return self.vformat(message, (), values) if values else message

    def _retold_value(self, text: str) -> str:
        """It may be a list, of numbers with their nouns too."""
        items = _BETWEEN_ITEMS.split(text)
        told = list(map(self._retold_item, items))
        if len(items) > 1 and " and " in text and all(map(_is_told, items, told)):
            return self.say("{first} and {last}", {"first": ", ".join(told[:-1]), "last": told[-1]})
        if " and " not in text and all(map(str.__ne__, items, told)):
            return ", ".join(told)
        return self._retold_item(text)

    def _retold_item(self, text: str) -> str:
        """A label with its number, a price, days, a count of something, or a message."""
        word, _, amount = text.partition(" ")
        if self._knows(word) and (plain := _COUNTED.fullmatch(amount)) and not plain[2]:
            return f"{self.say(word, {})} {self.marked(amount)}"
        if _PRICE.fullmatch(text):
            return self.marked(text)
        if all(word in self._days for word in text.split(" ")):
            return " ".join(self._days[word] for word in text.split(" "))
        if not (counted := _COUNTED.fullmatch(text)):
            lower = text[:1].lower() + text[1:]  # Such as a waste that begins a label.
            known = not self._knows(text) and self._knows(lower)
            return _upper(self.say(lower, {})) if known else self.retell(text)
        count, noun = counted.groups()
        if not self._knows(noun):
            return self.marked(count) + text[len(count) :]
        told = self.say_for(noun, f"{noun}s", float(count.replace(",", "")), {})
        return f"{self.marked(count)} {told}"


def _is_told(item: str, told: str) -> bool:
    """A number or a quotation needs no telling."""
    return item != told or item.isdigit() or item.startswith('"')


def _wording(message: str) -> int:
    """Its length without its placeholders."""
    return sum(len(text) for text, *_ in Formatter().parse(message))


def _pattern(message: str) -> re.Pattern[str]:
    pattern = ""
    for text, name, form, _ in Formatter().parse(message):
        pattern += re.escape(text)
        if name:
            again = f"(?P<{name}>" in pattern
            pattern += f"(?P={name})" if again else f"(?P<{name}>{_shape(name, form)})"
    return re.compile(pattern)


def _shape(name: str, form: str | None) -> str:
    return r"-?\d[\d,.e+%-]*" if form else _SHAPES.get(name, ".+")


def _upper(text: str) -> str:
    return text[:1].upper() + text[1:]
