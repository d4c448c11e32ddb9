"""The failures a user can meet. Each message is plain text, fit to show as it is."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Self

from plrp_core.language import ENGLISH, Message, english
from plrp_core.language.message import Phrase


class PlrpError(Exception):
    """Base of every error that this package raises on purpose.

    It takes a template and its values, or a message. `str(error)` is in English, and a page shows
    `error.message` in the reader's language.
    """

    def __init__(self, message: str = "", /, **values: object) -> None:
        if not isinstance(message, Message):
            message = Phrase.make(ENGLISH, message, values)
        self.message: str = message.said(ENGLISH)
        super().__init__(self.message)

    def at(self, origin: str) -> Self:
        """The same error, with the file or place in which it was met."""
        self.message = english("{origin}: {sentence}", origin=origin, sentence=self.message)
        self.args = (self.message,)
        return self


class InputError(PlrpError, ValueError):
    """A file, setting or argument is wrong; the message names the cause and the place."""


class NoPlanError(PlrpError):
    """The input is well formed, but there is no plan to give."""


class ImpossibleError(NoPlanError):
    """No plan can exist, however long the search."""


class NoPlanFoundError(NoPlanError):
    """A plan may exist, but the search ended before it found one."""


@contextmanager
def naming(origin: str) -> Iterator[None]:
    """Put the file or place before any `InputError` that is raised within."""
    try:
        yield
    except InputError as error:
        error.at(origin)
        raise
