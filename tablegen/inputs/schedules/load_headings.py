"""What a heading says of a load: its kind, axis, sign and unit. A word that is not understood leaves it unnamed."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from ..spreadsheets.headings import BRACKETS, Heading
from ..spreadsheets.units import DOUBTFUL, ending_unit, is_unit, spelling, units_in

# The senses in which a moment and an axial force are positive inside the program, and their opposites.
SENSES = {"moment": ("hogging", "sagging"), "axial": ("compression", "tension")}

Role = tuple[str, str]  # what a word does in a heading, and what it says: ("axis", "minor") for "weak"
# By role, then by what they say: the words that are understood. Those with no role are harmless.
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
# For words run together, as in "MaxMoment".
_GLUED = re.compile("|".join(sorted((word for word in _ROLES if len(word) > 2), key=len, reverse=True)) + "|ed$")
# A letter, its axis, a mark of a design value, and a qualifier: as in MyEd and Vzmax.
_SYMBOL = re.compile(r"([mvqfnpt])(xx|yy|zz|22|33|[xyz23tv])?(?:ed|sd|uls|[du])?(max|min|hog|sag)?")
# Phrases whose words, one by one, would mislead; and what to read for each.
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
# A multiplier on the unit, as in "x 10^3".
SCALED = re.compile(r"[x×*/]\s*10|\b10\s*[\^⁻¹²³⁶]|\b10{2,}\b|\be[-+]?\d|thousand|%")
_SENSE = re.compile(r"\b(hog|sag|comp|tens)(?:ging|ression|ressive|ion|ile)?\b")
# A sign, in words or symbols. The group matches if it is positive.
_POLARITY = re.compile(
    r"(\bpos(?:itive)?\b|\bplus\b|\+|>\s*0)|\bneg(?:ative)?\b|\bminus\b|<\s*0|-\s*ve\b|(?:^|=)\s*-|-\s*(?:$|=)"
)
_BOTH_WAYS = re.compile(r"±|\+\s*/?\s*-(?!\s*ve)|\breversi(?:ng|ble)\b")


@dataclass(frozen=True)
class Meaning:
    """What a heading says of a load."""

    kind: str = ""  # moment, shear, axial or torsion; empty if the heading names no load beyond doubt
    axis: str = ""  # x, y, z, 2, 3, major or minor
    member: str = ""  # column, other or sharp; empty for this beam
    case: bool = False  # one of several like columns, as a maximum beside a minimum
    sense: str = ""  # what the column holds, as in "Hogging moment"
    positive: str = ""  # what a positive value means, where the heading says so outright
    both_ways: bool = False
    doubtful_sign: bool = False  # it says something of its sign that is not understood
    by_symbol: bool = False  # it is named by a letter, as M is, and not by a word
    units: list[str] = field(default_factory=list)  # as written, and whatever stands where one should
    group_units: list[str] = field(default_factory=list)  # the same, in a heading that spans several columns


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


def _symbol(word: str) -> list[Role] | None:
    """The roles of a symbol such as My or NEd; None if the word is not one."""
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
    """The text in lower case, with each misleading phrase replaced."""
    text = text.lower()
    for phrase, words in _PHRASES:
        text = re.sub(phrase, words, text)
    return text


def _roles(text: str) -> tuple[list[Role], list[str]]:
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


def _names_any(roles: Sequence[Role], *names: str) -> bool:
    return any(role in names for role, _ in roles)


class _HeadingWords:
    """What the words of one heading do, gathered a cell at a time from the top down."""

    def __init__(self, heading: Heading) -> None:
        self.roles: list[Role] = []
        self.units: list[str] = []
        self.group_units: list[str] = []
        self.understood = True  # no unknown word stands beside the load's name
        for cell in heading.above:
            self._add_cell(cell, self.group_units, in_group=True)
        for cell in heading.cells:
            self._add_cell(cell, self.units, in_group=False)

    def said(self, *names: str) -> list[str]:
        """What the words in those roles say, each thing once."""
        return list(dict.fromkeys(value for role, value in self.roles if role in names and value))

    def _add_cell(self, cell: str, units: list[str], in_group: bool) -> None:
        """Take in one cell. `in_group` is one that spans several columns."""
        load_is_named = _names_any(self.roles, "kind", "symbol")
        # Under a load's name "m2" is a unit; otherwise it is the moment about axis 2.
        bare = re.sub(r"\bm2\b", "m2" if load_is_named else "M2", BRACKETS.sub(" ", cell))
        text, unit = ending_unit(bare.strip())
        is_scaled = bool(SCALED.search(text.lower()))  # as in "x 10^3", which no unit will match
        if unit:
            units.append(cell if is_scaled else unit)
        roles, strange = _roles(_BOTH_WAYS.sub(" ", text))
        names_load = _names_any(roles, "kind", "symbol", "sense")
        if load_is_named and text and (is_unit(text) or (not names_load and (strange or not roles))):
            self._add_remark(text, units)
        elif names_load:
            self.roles += roles
            self.understood &= in_group or not strange
            if is_scaled:
                units.append(text)
            if re.search(r"\S\s+N$", text) and not (unit or BRACKETS.search(cell)):  # as in "Axial N"
                units.append("N")
        else:
            # Among unknown words, only those count that say the load is not this beam's main one.
            self.roles += [role for role in roles if not strange or role[1] in ("column", "other", "minor")]
            mentioned = units_in([text])
            if is_scaled and mentioned:
                units.append(text)
            if in_group or strange:
                units += mentioned
        for inside in filter(None, map(str.strip, BRACKETS.findall(cell))):
            self._add_remark(inside, units)

    def _add_remark(self, text: str, units: list[str]) -> None:
        """Take in text that is in brackets, or under the load's name. A lone unknown word there may be a unit."""
        if is_unit(text):
            units.append(text)
            return
        if len(parts := re.split(r"\s*[,;]\s*", text)) > 1:
            for part in filter(None, parts):
                self._add_remark(part, units)
            return
        roles, strange = _roles(_BOTH_WAYS.sub(" ", text))
        if SCALED.search(text.lower()) or (strange and len(text.split()) <= 2 and not _SENSE.search(text.lower())):
            units.append(text)
        else:
            units += [unit for unit in units_in([text]) if spelling(unit) != "in"]
        for role, value in roles:
            is_stray_letter = strange and role in ("axis", "member") and len(value) < 2
            if role != "symbol" and not is_stray_letter:
                self.roles.append((role, value))


def _load_named(words: _HeadingWords, in_group: bool) -> tuple[str, str, str]:
    """The load's kind, axis and member. All are empty unless the words name one load beyond doubt."""
    senses = set(words.said("sense"))
    kinds = words.said("kind", "symbol") or [kind for kind, pair in SENSES.items() if senses & set(pair)]
    if set(kinds) == {"torsion", "moment"}:  # "Torsional moment"
        kinds = ["torsion"]
    if in_group:  # a group such as "Shear forces" may run on over columns that name their own load
        kinds = kinds[-1:]
    axes = [axis for axis in words.said("axis") if axis in ("major", "minor")] or words.said("axis")
    members = words.said("member")
    if words.understood and len(kinds) == 1 and len(axes) < 2 and len(members) < 2:
        return kinds[0], "".join(axes), "".join(members)
    return "", "", ""


def _without_symbols(units: list[str]) -> list[str]:
    """Beside a unit that is beyond doubt, N, M and T are symbols: not the newton, the metre and the tonne."""
    if all(spelling(unit) in DOUBTFUL for unit in units):
        return units
    return [unit for unit in units if spelling(unit) not in ("n", "m", "t")]


@lru_cache(maxsize=2000)
def meaning_of(heading: Heading) -> Meaning:
    """What a heading says of a load."""
    words, text = _HeadingWords(heading), " ".join((*heading.above, *heading.cells))
    kind, axis, member = ("", "", "") if _BARRED.search(text.lower()) else _load_named(words, bool(heading.above))
    senses = words.said("sense")
    positive, has_stray_sign = stated_signs(text)
    return Meaning(
        kind=kind,
        axis=axis,
        member=member,
        case=bool(words.said("case") or senses) and not UNCOMBINED.search(text),
        sense=senses[0] if len(senses) == 1 and not (positive or has_stray_sign) else "",
        positive=next(iter(positive)) if len(positive) == 1 and not has_stray_sign else "",
        both_ways=bool(_BOTH_WAYS.search(text.lower())),
        doubtful_sign=bool(senses) and (has_stray_sign or len(positive) > 1),
        by_symbol=not words.said("kind", "sense"),
        units=_without_symbols(words.units),
        group_units=words.group_units,
    )
