"""A reader who has only the PDF. It finds words by where they stand, and follows the rules that the page prints."""

import re
from dataclasses import dataclass
from itertools import groupby, pairwise, product

CONFIGURATIONS = {
    "beam on one side": "one-sided",
    "equal beams on both sides": "two-sided",
    "wind moments on both sides": "beta=2",
}
FITTINGS = {
    r"compression stiffeners (\d+) thick": lambda size: {"compression_stiffeners": size},
    r"tension stiffeners (\d+) thick": lambda size: {"tension_stiffeners": size},
    r"Morris stiffeners (\d+) thick": lambda size: {"diagonal_stiffeners": size, "diagonal": "morris"},
    r"diagonal stiffeners (\d+) thick": lambda size: {"diagonal_stiffeners": size},
    r"backing plates (\d+) thick": lambda size: {"backing_plates": size},
    r"a web plate": lambda: {"web_plates": 1},
    r"two web plates": lambda: {"web_plates": 2},
}
FIGURE = re.compile(r"(✓|–|\d+)(?: ([A-Z]+\d?))?([*†]?)")


def numbers(text):
    return [float(number) for number in re.findall(r"\d+(?:\.\d+)?", text)]


@dataclass
class Reading:
    """A plate, and a range of loads that the page says it carries."""

    plate: dict  # the lines under its drawing
    column: str | None
    moments: tuple[float, float]
    shears: tuple[float, float]
    axial: float = 0  # from nought to this, with compression positive
    sagging: bool = False
    at_roof: bool = False
    strengthening: str = ""


class PrintedPage:
    """One selection page. A row is its label, the text under each plate, and any text on the right."""

    def __init__(self, page):
        words = page.extract_words(x_tolerance=1, y_tolerance=1)
        self.least_font = min(char["size"] for char in page.chars)
        lines = [list(line) for _, line in groupby(words, lambda word: round(word["bottom"]))]
        self.text = " ".join(word["text"] for word in words)
        self.beam = " ".join(word["text"] for word in words if word["height"] > 15 and word["x0"] < 300)
        self.case = " ".join(word["text"] for word in words if 11 < word["height"] < 13)
        rules = [edge for edge in page.vertical_edges if edge["object_type"] == "line" and edge["height"] > 150]
        top = min(edge["top"] for edge in rules)
        between_plates = sorted({round(edge["x0"]) for edge in rules if edge["top"] < top + 1})
        self.count, edges = len(between_plates) - 1, [0, *between_plates, page.width]
        self.rows = []
        for line in lines[[line[0]["text"] for line in lines].index("Name") :]:
            boxes = pairwise(edges)
            cells = [" ".join(w["text"] for w in line if a < (w["x0"] + w["x1"]) / 2 <= b) for a, b in boxes]
            if cells[0]:
                self.rows.append(cells)
            else:
                self.rows[-1] = [f"{above} {cell}".strip() for above, cell in zip(self.rows[-1], cells, strict=True)]

    @property
    def grade(self):
        return found[1] if (found := re.search(r"(S\d+) column", self.case)) else None

    @property
    def configuration(self):
        return CONFIGURATIONS.get(self.case.rpartition(" · ")[2], self.case.lower())

    def plate(self, number):
        return {row[0]: row[1 + number] for row in reversed(self.rows)}

    def strengthening(self, code):
        """The number of the page that the key gives for those letters, and the words beside them."""
        words, number = re.search(rf"(?:Strengthening:|·) {code} ([^·]+?), page\s(\d+)", self.text).groups()
        return int(number), words

    @property
    def _column_rows(self):
        return [row for row in self.rows if re.fullmatch(r"(U[BC]|HE\w?|IPE) \S+( [ABM])?", row[0])]

    def _floor(self, plate, number):
        full, shear = float(plate["Moment up to, kNm"]), (0, float(plate["Shear up to, kN"]))
        either_way = "either way" in self.text and "reversible" in plate["Name"]
        for row in self._column_rows:
            for figure, code, mark in FIGURE.findall(row[1 + number]):
                moment = full if figure == "✓" else 0 if figure == "–" else float(figure)
                for sagging in (False, True)[: 1 + either_way] if moment else ():
                    yield Reading(plate, row[0], (0, moment), shear, 0, sagging, False, code)
                    if len(roof := numbers(row[-1])) == 2 and not mark:
                        yield Reading(plate, row[0], (0, min(roof[0] * moment, roof[1])), shear, 0, sagging, True, code)

    def _eaves(self, plate, number):
        compression, tension = map(float, re.findall(r"up to (\d+) kN of", self.text))
        steps = [(numbers(label), text) for label, text in plate.items() if re.fullmatch(r"Shear .* to \d+ kN", label)]
        for row in self._column_rows:
            cells = row[1 + number].replace("†", "").replace("–", "0").split()
            *gravity, (_, uplift) = zip(plate["Column"].replace("Plain", "-").split(), map(float, cells), strict=True)
            for (code, hogging), ((low, high), text) in product(gravity, steps):
                if not hogging or text == "–":
                    continue
                code, (allowed, sagging) = code.strip("-"), map(numbers, text.split(";"))
                least, most = [0, *allowed][-2:]
                shears = low, high
                yield Reading(plate, row[0], (least, min(hogging, most)), shears, compression, False, False, code)
                if uplift and sagging:
                    yield Reading(plate, row[0], (0, min(uplift, *sagging)), shears, -tension, True, False, code)

    def _splice(self, plate, number):
        sagging = False
        for row, below in pairwise(self.rows):
            sagging = row[0].startswith("Sagging") or (sagging and not row[0].startswith("Hogging"))
            if below[0] == "with shear up to" and row[1 + number] != "–":
                axial = sum(numbers(row[0])) * (-1 if row[0].startswith("Tension") else 1)
                moments, shears = ((0, *numbers(line[1 + number])) for line in (row, below))
                yield Reading(plate, None, moments, shears, axial, sagging)

    @property
    def readings(self):
        """Everything that the page offers."""
        read = self._splice if not self.grade else self._eaves if self.case.startswith("Eaves") else self._floor
        found = [reading for number in range(self.count) for reading in read(self.plate(number), number)]
        return [r for r in found if r.moments[0] <= r.moments[1] and r.shears[0] <= r.shears[1]]


def strengthening_keys(words, drawn):
    """The arguments of `check` for the fittings in a page's key, welded as the text of their own page says."""
    keys = {}
    for fitting in words.split(" + "):
        pattern = next(pattern for pattern in FITTINGS if re.fullmatch(pattern, fitting))
        keys |= FITTINGS[pattern](*map(int, re.fullmatch(pattern, fitting).groups()))
    if "web_plates" in keys:
        keys["web_plate_weld"] = "butt" if "Web plate: infill welds" in drawn else "fillet"
    if leg := re.search(r"weld them with (\d+) mm fillets", drawn):
        keys["stiffener_weld"] = int(leg[1])
    return keys
