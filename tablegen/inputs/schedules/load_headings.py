"""What a heading says of a load: its kind, axis, sign and unit. A word that is not understood leaves it unnamed."""

import re
from dataclasses import dataclass, field
from functools import lru_cache

from ..spreadsheets.headings import BRACKETS, Heading
from ..spreadsheets.units import DOUBTFUL, ending_unit, is_unit, spelling, units_in

# The senses in which a moment and an axial force are positive inside the program, and their opposites.
SENSES = {"moment": ("hogging", "sagging"), "axial": ("compression", "tension")}

_WORDS = {
    "kind": {
        "moment": "moment moments bending mom bm",
        "shear": "shear shears reaction sf",
        "axial": "axial normal",
        "torsion": "torsion torsional torque twisting",
    },
    "sense": {
        "hogging": "hogging hog",
        "sagging": "sagging sag",
        "compression": "compression compressive comp",
        "tension": "tension tensile tens",
    },
    "axis": {
        "major": "major strong vertical",
        "minor": "minor weak lateral horizontal",
        "x": "x xx",
        "y": "y yy",
        "z": "z zz",
        "2": "axis2",
        "3": "axis3",
    },
    "member": {"column": "column col", "other": "other far opposite", "sharp": "sharp"},
    "case": {"case": "max maximum min minimum left right start a b i j"},
    "": {
        "": "uls design factored ultimate applied end beam member joint connection force forces load loads value ed sd "
        "axis about along local at in the of side case lc combination comb combo envelope abs note see is are ve "
        "face gravity wind ec3 bs eurocode positive pos plus negative neg minus"
    },
}
_ROLES = {
    word: (role, value) for role, table in _WORDS.items() for value, words in table.items() for word in words.split()
}
_GLUED = re.compile("|".join(sorted((word for word in _ROLES if len(word) > 2), key=len, reverse=True)) + "|ed$")
_SYMBOL = re.compile(r"([mvqfnpt])(xx|yy|zz|22|33|[xyz23tv])?(?:ed|sd|uls|[du])?(max|min|hog|sag)?")
_PHRASES = (
    (r"\b([xyz])-\1\b", r"\1"),
    (r"\b([23])-?\1\b", r"axis\1"),
    (r"\bout[- ]of[- ]plane\b", "minor"),
    (r"\bin[- ]plane\b", "major"),
    (r"\b(other|far|opposite|near) end\b", "end b"),
    (r"^(.*(?:axial|compression).*\b(?:at|on)) (?:the )?column\b", r"\1 whose"),  # the beam's, or the column's?
    (r"\bat (?:the )?column\b", "at"),
)
# Loads that must be added to others, and so are no cases in themselves.
UNCOMBINED = re.compile(
    r"\b(dead|live|imposed|permanent|variable|snow|sls|service\w*|unfactored|characteristic)\b", re.IGNORECASE
)
_CASE_NAME = re.compile(r"(?:uls|lc|co?|comb|combo|case|end)?\d+")
# Not a factored load on the joint, wherever in the heading they stand.
_BARRED = re.compile(r"\b(sls|service\w*|unfactored|characteristic|working|capacity|resistance|rd|mid-?span)\b")
SCALED = re.compile(r"[x×*/]\s*10|\b10\s*[\^⁻¹²³⁶]|\b10{2,}\b|\be[-+]?\d|thousand|%")
_SENSE = re.compile(r"\b(hog|sag|comp|tens)(?:ging|ression|ressive|ion|ile)?\b")
_POLARITY = re.compile(
    r"(\bpos(?:itive)?\b|\bplus\b|\+|>\s*0)|\bneg(?:ative)?\b|\bminus\b|<\s*0|-\s*ve\b|(?:^|=)\s*-|-\s*(?:$|=)"
)
_BOTH_WAYS = re.compile(r"±|\+\s*/?\s*-(?!\s*ve)|\breversi(?:ng|ble)\b")


@dataclass
class Meaning:
    kind: str = ""  # moment, shear, axial or torsion; empty if the heading names no load beyond doubt
    axis: str = ""  # x, y, z, 2, 3, major or minor
    member: str = ""  # column, other or sharp; empty for this beam
    case: bool = False  # one of several like columns, as a maximum beside a minimum
    sense: str = ""  # what the column holds, as in "Hogging moment"
    positive: str = ""  # what a positive value means, where the heading says so outright
    both_ways: bool = False
    doubtful_sign: bool = False  # it says something of its sign that is not understood
    by_symbol: bool = False
    units: list[str] = field(default_factory=list)  # as written, and whatever stands where one should
    group_units: list[str] = field(default_factory=list)


def _opposite(sense: str) -> str:
    return next(pair[1 - pair.index(sense)] for pair in SENSES.values() if sense in pair)


def stated_signs(text: str) -> tuple[set[str], bool]:
    """The senses that the text calls positive, and whether it has a sign that belongs to no sense."""
    text = _BOTH_WAYS.sub(" ", re.sub("[−–]", "-", text.lower()))
    everywhere = {_ROLES[stem][1] for stem in _SENSE.findall(text)}
    positive, stray = set(), False
    for clause in re.split(r"[,;/()\[\]]|\band\b", text):
        senses = [_ROLES[stem][1] for stem in _SENSE.findall(clause)]
        signs = [bool(match[1]) for match in _POLARITY.finditer(clause.strip())]
        senses = senses or (list(everywhere) if signs and len(everywhere) == 1 else [])
        if signs and len(signs) == len(senses):
            positive |= {sense if sign else _opposite(sense) for sense, sign in zip(senses, signs, strict=True)}
        elif signs:
            stray = True
    return positive, stray or bool(everywhere and re.search(r"\bnot?\b", text))


def _symbol(word: str) -> list[tuple[str, str]] | None:
    match = _SYMBOL.fullmatch(word)
    if match is None:
        return None
    letter, suffix, qualifier = match[1], (match[2] or "")[:1], match[3]
    if letter + suffix in ("mt", "t"):
        kind, suffix = "torsion", ""
    elif letter + suffix in ("n", "p", "nx", "fx", "px"):
        kind, suffix = "axial", ""
    elif letter == "m" and suffix != "v":
        kind = "moment"
    elif (letter in "vq" and suffix not in ("t", "v")) or letter + suffix in ("fy", "fz", "fv"):
        kind, suffix = "shear", suffix.strip("v")
    else:
        return None
    return [("symbol", kind), ("axis", suffix), *([_ROLES[qualifier]] if qualifier else [])]


def _plainly(text: str) -> str:
    """Phrases whose words, one by one, would mislead."""
    text = text.lower()
    for phrase, words in _PHRASES:
        text = re.sub(phrase, words, text)
    return text


def _roles(text: str) -> tuple[list[tuple[str, str]], list[str]]:
    """What each word of the text does, and the words that are not understood."""
    roles, strange = [], []
    for word in re.findall(r"[^\W_]+", _plainly(text)):
        if word in _ROLES:
            roles.append(_ROLES[word])
        elif symbol := _symbol(word):
            roles += symbol
        elif _CASE_NAME.fullmatch(word):
            roles.append(("case", "case"))
        elif "".join(parts := _GLUED.findall(word)) == word:
            roles += [_ROLES[part] for part in parts]
        else:
            strange.append(word)
    return roles, strange


def _remark(text: str, roles: list[tuple[str, str]], units: list[str]) -> None:
    """Text in brackets, or in another row of the heading. A lone unknown word there may be a unit."""
    if is_unit(text):
        units.append(text)
        return
    if len(parts := re.split(r"\s*[,;]\s*", text)) > 1:
        for part in filter(None, parts):
            _remark(part, roles, units)
        return
    own, strange = _roles(_BOTH_WAYS.sub(" ", text))
    mentioned = units_in([text])
    if SCALED.search(text.lower()) or (strange and len(text.split()) <= 2 and not _SENSE.search(text.lower())):
        units.append(text)
    else:
        units += [unit for unit in mentioned if spelling(unit) != "in"]
    roles += [
        role
        for role in own
        if role[0] != "symbol" and not (strange and role[0] in ("axis", "member") and len(role[1]) < 2)
    ]


@lru_cache(maxsize=2000)
def meaning_of(heading: Heading) -> Meaning:
    """The caller must not change it."""
    found, understood = Meaning(), True
    roles: list[tuple[str, str]] = []
    for level, cell in enumerate((*heading.above, *heading.cells)):
        units = found.group_units if level < len(heading.above) else found.units
        named = any(role in ("kind", "symbol") for role, _ in roles)
        text, unit = ending_unit(re.sub(r"\bm2\b", "m2" if named else "M2", BRACKETS.sub(" ", cell)).strip())
        units += [cell if SCALED.search(text.lower()) else unit] if unit else []
        own, strange = _roles(_BOTH_WAYS.sub(" ", text))
        names_load = any(role in ("kind", "symbol", "sense") for role, _ in own)
        if named and text and (is_unit(text) or not names_load) and (is_unit(text) or strange or not own):
            _remark(text, roles, units)
        elif names_load:
            roles += own
            understood &= not strange or level < len(heading.above)
            units += [text] if SCALED.search(text.lower()) else []
            units += ["N"] if re.search(r"\S\s+N$", text) and not (unit or BRACKETS.search(cell)) else []
        else:
            roles += [role for role in own if not strange or role[1] in ("column", "other", "minor")]
            units += [text] if SCALED.search(text.lower()) and units_in([text]) else []
            units += units_in([text]) if level < len(heading.above) or strange else []
        for inside in filter(None, map(str.strip, BRACKETS.findall(cell))):
            _remark(inside, roles, units)

    def said(*names: str) -> list[str]:
        return list(dict.fromkeys(value for role, value in roles if role in names and value))

    whole = " ".join((*heading.above, *heading.cells))
    senses, axes, members = said("sense"), said("axis"), said("member")
    kinds = said("kind", "symbol") or [kind for kind, pair in SENSES.items() if set(senses) & set(pair)]
    kinds = ["torsion"] if {*kinds} == {"torsion", "moment"} else kinds
    # A group such as "Shear forces" may run on over columns that name their own load.
    kinds = kinds[-1:] if heading.above and len(kinds) > 1 else kinds
    axes = [axis for axis in axes if axis in ("major", "minor")] or axes
    if understood and len(kinds) == 1 and len(axes) < 2 and len(members) < 2 and not _BARRED.search(whole.lower()):
        found.kind, found.axis, found.member = kinds[0], "".join(axes), "".join(members)
    positive, stray = stated_signs(whole)
    found.positive = next(iter(positive)) if len(positive) == 1 and not stray else ""
    found.sense = senses[0] if len(senses) == 1 and not (positive or stray) else ""
    found.doubtful_sign = bool(senses) and (stray or len(positive) > 1)
    found.case, found.by_symbol = (
        bool(said("case") or senses) and not UNCOMBINED.search(whole),
        not said("kind", "sense"),
    )
    found.both_ways = bool(_BOTH_WAYS.search(whole.lower()))
    if any(spelling(unit) not in DOUBTFUL for unit in found.units):  # N is then the symbol, and not the newton
        found.units = [unit for unit in found.units if spelling(unit) not in ("n", "m", "t")]
    return found
