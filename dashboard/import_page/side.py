"""The file of customers or of depots, with widgets tied to the choices about it."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

import streamlit as st

from dashboard.import_page.state import Importer
from dashboard.widgets.basics import Binding, bound
from plrp_core.io.importer.columns.roles import roles_of
from plrp_core.io.importer.reading import KIND_WORDS
from plrp_core.language import english, retold

AUTOMATIC = english("Work it out")


class Side:
    def __init__(self, importer: Importer, name: str) -> None:
        self.importer, self.name = importer, name
        self.draft, self.choices = importer.drafts[name], importer.choices(name)
        self.roles = roles_of(name, self.choices)

    def choose(self, **changes: Any) -> None:
        self.importer.choose(self.name, **changes)

    def tied(self, key: str, shown: object, store: Callable[[Any], object]) -> Binding:
        return bound(f"{self.name}_{key}", shown, store)

    def bound(self, field: str, shown: object) -> Binding:
        """To a field of the choices."""
        return self.tied(field, shown, lambda value: self.choose(**{field: value}))

    def entry(self, field: str, key: str, shown: object) -> Binding:
        """To one entry of a field that is a mapping."""

        def store(value: object) -> None:
            entries = getattr(self.importer.choices(self.name), field)
            self.choose(**{field: {**entries, key: value}})

        return self.tied(f"{field}_{key}", shown, store)

    def switch(self, label: str, field: str, options: Mapping[Any, str]) -> None:
        """`options` has a label for each value of the field."""
        binding = self._labelled(field, options)
        st.segmented_control(
            label, options.values(), required=True, format_func=retold, width="stretch", **binding
        )

    def menu(self, label: str, field: str, options: Mapping[Any, str]) -> None:
        """As `switch`, for more values than fit side by side."""
        st.selectbox(label, options.values(), format_func=retold, **self._labelled(field, options))

    def _labelled(self, field: str, options: Mapping[Any, str]) -> Binding:
        values = {text: value for value, text in options.items()}
        shown = options[getattr(self.choices, field)]
        return self.tied(field, shown, lambda text: self.choose(**{field: values[text]}))


def sides(importer: Importer, *, headed: bool = True) -> Iterator[Side]:
    """Those with a file. Where there are two, a heading is shown before each."""
    for name in importer.drafts:
        if headed and len(importer.drafts) > 1:
            st.subheader(retold(KIND_WORDS[name]).capitalize(), anchor=False)
        yield Side(importer, name)
