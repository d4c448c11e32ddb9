"""Small pieces of messages: lists, numbers, counts and quotations."""

from collections.abc import Iterable, Sequence

from plrp_core.language import Message, current, joined, tr
from plrp_core.language.message import Numeral
from plrp_core.language.nouns import inflected


def quoted(text: str) -> str:
    """A user's text for a message: on one line, and cut short. One of ours is kept whole."""
    if isinstance(text, Message):
        return joined("", ('"', text, '"'))
    text = " ".join(text.split())
    return f'"{text}"' if len(text) <= 60 else f'"{text[:57]}..."'


def listed(items: Iterable[object], most: int = 8) -> str:
    """Such as "a, b and c", or past `most` items, "a, b and 7 more"."""
    texts = [item if isinstance(item, str) else str(item) for item in items]
    if len(texts) > most:
        texts[most:] = [tr("{count:,} more", count=len(texts) - most)]
    if len(texts) < 2:
        return joined("", texts)
    return tr("{first} and {last}", first=joined(", ", texts[:-1]), last=texts[-1])


def either(items: Sequence[str]) -> str:
    """Such as "a, b or c"."""
    if len(items) < 2:
        return joined("", items)
    return tr("{first} or {last}", first=joined(", ", items[:-1]), last=items[-1])


def first_lines(sentences: Sequence[object], most: int) -> list[str]:
    """A line for each of the first few, and one that counts the rest."""
    more = [tr("And {count:,} more.", count=len(sentences) - most)] if len(sentences) > most else []
    return [*(line if isinstance(line, str) else str(line) for line in sentences[:most]), *more]


def number(value: float) -> str:
    """With thousands parted and no idle zeros."""
    return Numeral.make(current(), f"{value:,.4f}".rstrip("0").rstrip("."))


def counted(count: float, noun: str) -> str:
    """Such as "3 trucks". The noun is one of those in `nouns.py`."""
    return joined(" ", (number(count), inflected(noun, count)))


def discounted(text: str, rate: float) -> str:
    """A cost or its time, such as "10 years, discounted at 5% a year"; the text alone at 0."""
    if not rate:
        return text
    return tr("{text}, discounted at {percent:g}% a year", text=text, percent=100 * rate)
