"""Small pieces of messages, as plain text."""

from collections.abc import Iterable, Sequence


def quoted(text: str) -> str:
    """A user's text for a message: on one line, and cut short."""
    text = " ".join(text.split())
    return f'"{text}"' if len(text) <= 60 else f'"{text[:57]}..."'


def listed(items: Iterable[object], most: int = 8) -> str:
    """The first few items, and how many more there are."""
    texts = [str(item) for item in items]
    more = f" and {len(texts) - most:,} more" if len(texts) > most else ""
    return ", ".join(texts[:most]) + more


def first_lines(sentences: Sequence[object], most: int) -> list[str]:
    """A line for each of the first few, and one that counts the rest."""
    more = [f"And {len(sentences) - most:,} more."] if len(sentences) > most else []
    return [*map(str, sentences[:most]), *more]


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + ("" if count == 1 else "s")
