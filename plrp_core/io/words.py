"""Comparing words without regard to case, accents or punctuation."""

import re
import unicodedata
from collections.abc import Mapping
from typing import TypeVar

Meaning = TypeVar("Meaning")

_NOT_A_WORD = re.compile(r"[\W_]+")
_ACCENTS = re.compile("[\u0300-\u036f]")


def plain(text: str) -> str:
    """Lower case without accents: "Cartón" gives "carton"."""
    return _ACCENTS.sub("", unicodedata.normalize("NFKD", text.casefold()))


def fold(text: str) -> str:
    """Plain words with single spaces: " Papel/Cartón" gives "papel carton"."""
    return _NOT_A_WORD.sub(" ", plain(text)).strip()


def glossary(meanings: Mapping[Meaning, str]) -> dict[str, Meaning]:
    """Turn lists of words with commas between them into a look-up from each folded word."""
    return {fold(word): meaning for meaning, words in meanings.items() for word in words.split(",")}


def word_set(words: str) -> frozenset[str]:
    return frozenset(map(fold, words.split(",")))
