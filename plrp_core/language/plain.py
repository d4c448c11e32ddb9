"""English, in which the messages are written."""

from collections.abc import Mapping


class Language:
    tag = "en"
    name = "English"
    """In the language itself."""
    marks = ".,"
    """For decimals, and for thousands."""
    map_words: Mapping[str, str] = {}
    """The translations that the maps' scripts need."""

    def template(self, id: str, count: float | None = None, context: str = "") -> str | None:
        """The translation of a message, in the form that goes with the count, if there is one."""
        return None

    def marked(self, number: str) -> str:
        """The number with this language's marks, from one with a decimal point and commas."""
        return number


ENGLISH = Language()
