"""When two spellings are the same place name."""

import unicodedata

from engine.workbook.values.spelling import label_key

# Letters that Unicode does not take apart into a plain one and an accent.
_PLAIN = str.maketrans(
    {"ø": "o", "ł": "l", "đ": "d", "ð": "d", "ı": "i", "ħ": "h", "æ": "ae", "œ": "oe", "þ": "th", "ə": "a"}
    | {"ة": "ه", "ە": "ه", "ھ": "ه", "ہ": "ه", "ء": "", "ʻ": "", "ʼ": "", "ʿ": "", "ʾ": ""}
)
_IN_FULL = {"st": "saint", "ste": "sainte", "ft": "fort", "mt": "mount", "&": "and"}
# Words that say what kind of area is meant, and that people leave out as often as not.
_AREA_WORDS = {"province", "state", "of", "the", "region", "county", "governorate", "prefecture", "استان"}


def place_key(name: str) -> str:
    """The same for St. Étienne and Saint-Etienne, and for خرم‌آباد and خرم اباد."""
    words = name.casefold().replace(".", " ").replace("-", " ").split()
    letters = unicodedata.normalize("NFKD", " ".join(_IN_FULL.get(word, word) for word in words))
    return label_key("".join(filter(str.isalnum, letters))).translate(_PLAIN)


def area_key(name: str) -> str:
    """The same for Yazd and Yazd Province."""
    return place_key(" ".join(word for word in name.split() if word.casefold() not in _AREA_WORDS))
