"""Units as people and programs write them. Sizes are in kN, kNm, mm, mm² and kg/m."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

FORCE, MOMENT, LENGTH, AREA, MASS, COUNT = "force", "moment", "length", "area", "mass per length", "count"
USUAL = {FORCE: "kN", MOMENT: "kNm", LENGTH: "mm", AREA: "mm²", MASS: "kg/m", COUNT: ""}

_GRAVITY, _POUND = 9.80665, 4.4482216e-3


def _spelt(sizes: dict[str, float]) -> dict[str, float]:
    return {name: size for names, size in sizes.items() for name in names.split()}


_SI = _spelt({"kn kilonewton kilonewtons kns": 1, "n newton newtons": 1e-3, "mn": 1e3, "dan": 1e-2})
_METRIC = _SI | _spelt({"kgf kg kp": _GRAVITY / 1e3, "tonf tf t te tonne tonnes mton": _GRAVITY})
_IMPERIAL = _spelt({"kip kips k kipf": 1e3 * _POUND, "lbf lb lbs pound pounds": _POUND})
_METRES = _spelt(
    {
        "m met mete metre metres meter meters": 1000,
        "cm centimetres centimeters": 10,
        "mm millimetre millimetres millimeter millimeters": 1,
    }
)
_FEET = _spelt({"in inch inches": 25.4, "ft feet foot": 304.8})
# A ton may be short, long or metric; times a metre it is metric.
_TONS = ("ton", "tons")


def _products(forces: dict[str, float], lengths: dict[str, float]) -> dict[str, float]:
    pairs = [(force, length, f * size / 1e3) for force, f in forces.items() for length, size in lengths.items()]
    return {length + force: size for force, length, size in pairs} | {
        force + length: size for force, length, size in pairs
    }


_SIZES = {
    FORCE: _METRIC | _IMPERIAL,
    MOMENT: _products(_METRIC | dict.fromkeys(_TONS, _GRAVITY), _METRES) | _products(_IMPERIAL, _FEET),
    LENGTH: _METRES | _FEET,
    AREA: {f"{name}2": size**2 for name, size in (_METRES | _FEET).items()} | {"sqin": 25.4**2},
    MASS: _spelt({"kg/m kgm kgperm": 1, "lb/ft lbs/ft lbft plf": 1.488164}),
    COUNT: _spelt({"no nr off pcs": 1}),
}
for _ambiguous in ("mn", "mmn", "mmm"):  # newton metres written backwards, or meganewtons
    _SIZES[MOMENT].pop(_ambiguous, None)
_REFUSED = {*_TONS, *_products(dict.fromkeys((*_TONS, "tonf"), 1), _FEET), "kn/m", "knm/m"}
# Also words or symbols, so they are units only where nothing else could stand.
DOUBTFUL = {"t", "k", "n", "m", "in", "te", "tf", "kg", "kp", "mt", "tm", "met", "dan", "kin", "ink", "no", "nr", "off"}


def spelling(unit: str) -> str:
    """A unit in a standard spelling. kN·m, kN.m and KN-M are alike; kN/m is not."""
    return re.sub(r"[^\w/%]|_", "", unicodedata.normalize("NFKC", unit).casefold())


@lru_cache(maxsize=1000)
def size_of(unit: str, kind: str) -> float | None:
    """The unit's size in the usual unit of that kind; None if it is no unit of that kind."""
    return _SIZES[kind].get(spelling(unit))


@lru_cache(maxsize=10_000)
def is_unit(text: str) -> bool:
    """Whether it names a unit of any kind, even one that is refused."""
    return spelling(text) in _REFUSED or any(size_of(text, kind) for kind in _SIZES if kind != COUNT)


def is_si(unit: str) -> bool:
    """Whether it is an SI unit of force or of moment."""
    return any(spelling(unit) in sizes for sizes in (_SI, _products(_SI, _METRES)))


def ending_unit(text: str) -> tuple[str, str]:
    """Split `h_mm` or `Mass in kg/m` into what comes before the unit, and the unit."""
    for gap in re.finditer(r"^|[\s_,/]+", text):
        unit = text[gap.end() :]
        if unit == "M2" or text[: gap.start()].lower().endswith(" per"):  # a moment; and "mass per metre"
            continue
        if not gap.end() and re.match(r"(tf|t|k)[\s_]", text, re.IGNORECASE):  # a thickness, and then its unit
            continue
        # M and N alone are symbols for moment and force, and T for thickness; as units, only m is in lower case.
        if is_unit(unit) and (spelling(unit) not in DOUBTFUL or unit == "m" or (unit == "in" and text == unit)):
            return re.sub(r"\s+in$", "", text[: gap.start()]), unit
        if gap.end() and unit == "in":
            return text[: gap.start()], unit
    return text, ""


_WORD = re.compile(r"[^\W\d_]+(?:[-·.*×/][^\W\d_]+)*")
_ANNOUNCED = re.compile(
    r"(?:\bin\s+|\bunits\b.*|(?:unit|force|moment|shear|load)s?\s*[:=]\s*|[(\[](?:\w{1,4}[,;/ ]+)?)$", re.IGNORECASE
)
_SCALE = re.compile(r"(?:10\s*\^\s*-?\d|10[⁻²³⁶]+|[x×]\s*10+|\b1000|thousands? of)\s*$", re.IGNORECASE)
_SYSTEM = re.compile(r"\b(?:imperial|us customary|english) units?|\bunits?\W+(?:imperial|us\b|english)", re.IGNORECASE)
_STATEMENT = re.compile(
    r"\b(?:units?\s*(?:[:=]|are\b)\s*(?:in\s+)?|(?:forces?|moments?|loads?|shears?|values)\s+(?:are\s+)?in\s+)"
    r"([^\W\d_]+(?:[-·.*×/][^\W\d_]+)*)\s*(?:$|[,;.)]|and\b)",
    re.IGNORECASE,
)
_NOT_UNITS = re.compile(
    r"(member|beam|frame|column|joint|connection|bar|element|rafter|floor|roof|plane|building|structure|steelwork|"
    r"order|bold|red|bracket|table|model|si|metric)s?",
    re.IGNORECASE,
)


def _is_mentioned(word: re.Match[str], joined: str) -> bool:
    """Whether a word in a note is meant as a unit. "10 tonne crane" and "Rev N" state no unit."""
    before, after = word.string[: word.start()], word.string[word.end() :]
    if re.search(r"\d\s*$", before):
        return (
            bool(re.search(r"\b(level|floor|table|frame|job|case)\s+\S+\s+$", before, re.IGNORECASE))
            and spelling(word[0]) not in DOUBTFUL
        )
    if spelling(word[0]) not in DOUBTFUL:
        return True
    bracketed_word = re.search(r"[(\[](\w+)[,;/ ]+$", before)
    plain = not (bracketed_word and not is_unit(bracketed_word[1]))
    return bool(_ANNOUNCED.search(before)) and plain and not (word[0] == "in" and (joined or after[:1] == " "))


def units_in(texts: Iterable[str]) -> list[str]:
    """The units that titles and notes mention, with any word that stands where a unit should."""
    found = []
    for text in texts:
        words = list(_WORD.finditer(text))
        for word, following in zip(words, [*words[1:], None], strict=False):
            joined = f"{word[0]} {following[0]}" if following and text[word.end() : following.start()] == " " else ""
            if is_unit(word[0]) and (scale := _SCALE.search(text[: word.start()])):
                found.append(scale[0] + word[0])
            elif is_unit(word[0]) and _is_mentioned(word, joined):
                is_product = size_of(joined, MOMENT) and size_of(word[0], FORCE) and not joined.endswith(" in")
                found += [joined, word[0]] if is_product else [word[0]]
        stated = [part for word in _STATEMENT.findall(text) if not _NOT_UNITS.fullmatch(word) for part in _parted(word)]
        found += stated + _SYSTEM.findall(text)
        found += [
            part for word in words if not is_unit(word[0]) and len(_parted(word[0])) > 1 for part in _parted(word[0])
        ]
    return list(dict.fromkeys(found))


def _parted(word: str) -> list[str]:
    """The units in a word. `kN/kNm` is two."""
    force, _, moment = word.partition("/")
    return [force, moment] if size_of(force, FORCE) and size_of(moment, MOMENT) else [word]
