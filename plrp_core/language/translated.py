"""A language with a gettext catalogue, and with Babel's marks for numbers."""

import io
from gettext import c2py

from babel import Locale, UnknownLocaleError
from babel.messages.pofile import read_po
from babel.numbers import get_decimal_symbol, get_group_symbol

from plrp_core.language.message import upper_first
from plrp_core.language.plain import Language


class Translated(Language):
    def __init__(self, tag: str, po_file: bytes) -> None:
        try:
            locale = Locale.parse(tag, sep="-")
        except (UnknownLocaleError, ValueError):
            raise ValueError(
                f"Unknown language {tag!r}: give a code such as es or es-MX."
            ) from None
        self.tag, self.name = tag, upper_first(locale.get_language_name() or tag)
        self.marks = get_decimal_symbol(locale) + get_group_symbol(locale)
        self._marking = str.maketrans(Language.marks, self.marks)
        catalogue = read_po(io.BytesIO(po_file))
        self._form_for = c2py(catalogue.plural_expr)
        entries = [entry for entry in catalogue if entry.id and all(_forms(entry.string))]
        self._templates = {(e.context or "", _forms(e.id)[0]): _forms(e.string) for e in entries}
        self.map_words = {
            _forms(entry.id)[0]: _forms(entry.string)[0]
            for entry in entries
            if any(path.endswith(".js") for path, _ in entry.locations)
        }

    def template(self, id: str, count: float | None = None, context: str = "") -> str | None:
        if (forms := self._templates.get((context, id))) is None:
            return None
        if count is None or len(forms) == 1:
            return forms[0]
        return forms[self._form_for(2 if count % 1 else int(count))]  # A fraction takes a plural.

    def marked(self, number: str) -> str:
        return number.translate(self._marking)


def _forms(text: str | tuple[str, ...] | list[str] | None) -> tuple[str, ...]:
    return tuple(text) if isinstance(text, tuple | list) else (text or "",)
