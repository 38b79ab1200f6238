"""The formulas of the workbook's Choose sheet, which stand on a hidden sheet, each beside its name."""

import re
from collections.abc import Callable

import pandas as pd
from openpyxl.utils import get_column_letter

from ...methods.sharp_end import LEAST_MEAN_SHEAR
from ...tables.safe_loads import AXIAL_SHARES
from ..formats.words import wording
from .lookup_sheet import column_range, literally

CHOOSE = "Choose"
WORKING = "Choose working"
TABLE_SHEETS = {"offers": "Choose offers", "plates": "Choose plates", "lists": "Choose lists"}
FIRST_INPUT = 4
_FIRST_OFFER_COLUMN = 4
_NAME = re.compile(r"\[([\w:.]+)\]")


def quoted(template: str, **formulas: str) -> str:
    """A sentence as a formula, with the value of one of the `formulas` in place of each name in braces."""
    return '"' + template.replace('"', '""').format(**{key: f'"&{text}&"' for key, text in formulas.items()}) + '"'


def title_of(field: Callable[[str], str]) -> str:
    """The formula of an offer's name, with any strengthening. `field` gives the formula of one of its fields."""
    name, scheme = f"INDEX([plates.name],{field('plate')})", field("scheme")
    strengthened = quoted(wording()["finder"]["with"], name=name, added=f"INDEX([lists.scheme_in_words],{scheme})")
    return f"IF({scheme}=0,{name},{strengthened})"


class ChooseWorking:
    """The steps from the inputs to the offers that work.

    A formula here names other cells in square brackets, which `resolved` turns into references:
    [in.beam] is an input, [lists.beam] a column of a table, [beam] a step, [this.moment] a field of the offer in the
    formula's own row, and [all.moment] that field of every offer.
    """

    def __init__(self, tables: dict[str, pd.DataFrame]) -> None:
        self.tables, lists = tables, tables["lists"]
        self.asks_roof, self.asks_axial = "roof_conditions" in lists, "axial_0" in lists
        self.inputs = ["beam", "column", "column_grade", "configuration", "moment", "shear"]
        self.inputs += ["roof"] if self.asks_roof else []
        self.inputs += ["direction", "compression", "tension"] if self.asks_axial else []
        self.widths = tables["fields"]["width"]
        self.most_offers = max(map(len, tables["offers"].stack().dropna())) // self.widths.sum()
        self.counts = lists.count()
        self.connections = len(tables["plates"]) // self.counts["beam"]
        # The sizes of the axes that the rows of packed offers run over.
        directions = 2 * len(AXIAL_SHARES) if self.asks_axial else 1
        answers = (1 + self.asks_roof) * directions
        self.shape = self.counts["beam"], answers, self.counts["configuration"], self.counts["grade"]
        self.fields = self._offer_fields()
        self.steps = self._input_steps() | self._load_steps() | self._outcome_steps()

    def _input_steps(self) -> dict[str, str]:
        """Each answer as a number from 1, or 0 if it is not one of its list."""
        words = wording()["choose"]

        def position(cell: str, name: str, otherwise: str = "0") -> str:
            return f"IFERROR(MATCH({literally(f'[in.{cell}]')},[lists.{name}],0),{otherwise})"

        def either(cell: str) -> str:
            first, second = words["options"][cell]
            return f'IF([in.{cell}]="{first}",1,IF([in.{cell}]="{second}",2,0))'

        return {
            "beam": position("beam", "beam"),
            "configuration": position(
                "configuration", "configuration_in_words", position("configuration", "configuration")
            ),
            "is_splice": "IF([configuration]=0,0,INDEX([lists.is_splice],[configuration]))",
            "column": f"IF([is_splice]=1,1,{position('column', 'column')})",
            "grade": f"IF([is_splice]=1,1,{position('column_grade', 'grade')})",
            "roof": f"IF([is_splice]=1,1,{either('roof')})" if self.asks_roof else "1",
            "direction": either("direction") if self.asks_axial else "1",
        }

    def _load_steps(self) -> dict[str, str]:
        """From the load to the cell that holds its offers."""
        required = "IF(AND(ISNUMBER([in.moment]),ISNUMBER([in.shear])),MIN([in.moment],[in.shear])>=0,FALSE)"
        steps = {"is_load": required, "axial": "0", "axial_step": "1"}
        if self.asks_axial:
            optional = [f'IF(ISNUMBER([in.{key}]),[in.{key}]>=0,[in.{key}]="")' for key in ("compression", "tension")]
            steps["is_load"] = f"AND({required},{','.join(optional)})"
            steps["axial"] = "N([in.compression])-N([in.tension])"
            steps["axial_step"] = "0"
            for step in reversed(range(len(AXIAL_SHARES))):
                force = f"INDEX([lists.axial_{step}],MAX([beam],1))"
                covers = f"AND([axial]>=MIN({force},0),[axial]<=MAX({force},0))"
                steps["axial_step"] = f"IF({covers},{step + 1},{steps['axial_step']})"
        both = "MIN(N([in.compression]),N([in.tension]))>0" if self.asks_axial else "FALSE"
        answered = "MIN([beam],[configuration],[column],[grade],[roof],[direction])>0"
        _, answers, configurations, grades = self.shape
        number = f"([roof]-1)*{answers // (1 + self.asks_roof)}+([direction]-1)*{len(AXIAL_SHARES)}+[axial_step]-1"
        row = f"((([beam]-1)*{answers}+{number})*{configurations}+[configuration]-1)*{grades}+[grade]"
        return steps | {
            "trouble": f"IF(NOT({answered}),1,IF(NOT([is_load]),2,IF({both},3,IF([axial_step]=0,4,0))))",
            "packed": f'IF([trouble]>0,"",IFERROR(INDEX([offers.all],{row},[column])&"",""))',
        }

    def _offer_fields(self) -> dict[str, str]:
        """The formulas of one offer's row. A row past the last offer has a moment of nought."""
        starts, size = self.widths.cumsum() - self.widths + 1, self.widths.sum()
        fields = {
            name: f'VALUE("0"&MID([packed],(ROW()-2)*{size}+{starts[name]},{width}))'
            for name, width in self.widths.items()
        }
        along, rises = "[in.shear]*[this.run]", "OR([is_splice]=1,[direction]=2)"
        by_haunch = f"INT([this.sharp_end]+IF({rises},-1,{LEAST_MEAN_SHEAR})*{along})"
        falling = f"MAX([in.moment]-{LEAST_MEAN_SHEAR}*{along},{along}-[in.moment])"
        ratios = "[in.moment]/[this.moment],[in.shear]/MAX([this.shear],0.001),[this.sharp_end_used]"
        return fields | {
            "moment": f"{fields['moment']}/10",
            "plate": f"(MAX([beam],1)-1)*{self.connections}+[this.entry]+1",
            "run": "IF([this.moment]=0,0,INDEX([plates.haunch_run],[this.plate]))",
            # As in methods/sharp_end.py.
            "at_sharp_end": f"IF([this.run]=0,0,IF({rises},[in.moment]+{along},{falling}))",
            "most": f"IF([this.run]=0,[this.moment],MIN([this.moment],{by_haunch}))",
            "sharp_end_used": "[this.at_sharp_end]/MAX([this.sharp_end],0.001)",
            "used": f'IF([this.moment]=0,"",MAX({ratios}))',
            "rank": 'IF([this.moment]=0,0,IF([this.used]<=1,COUNTIF([above.used],"<=1")+1,0))',
        }

    def _outcome_steps(self) -> dict[str, str]:
        """What to tell the user. Where nothing works, it names the check that the nearest offer fails."""
        words, finder = wording()["choose"], wording()["finder"]

        def nearest(field: str) -> str:
            return f"INDEX([all.{field}],[nearest])"

        in_bending = quoted(finder["fails_moment"], limit=f"INT({nearest('moment')})")
        in_shear = quoted(finder["fails_shear"], limit=nearest("shear"))
        demand = f"ROUNDUP({nearest('at_sharp_end')},0)"
        at_sharp_end = quoted(finder["fails_sharp_end"], demand=demand, limit=nearest("sharp_end"))
        failure = (
            f"IF({nearest('sharp_end_used')}={nearest('used')},{at_sharp_end},"
            f"IF([in.moment]/{nearest('moment')}={nearest('used')},{in_bending},{in_shear}))"
        )
        none = quoted(finder["none"], name=title_of(nearest))
        beam_moment, beam_shear = (f"INDEX([lists.beam_{key}],[beam])" for key in ("moment", "shear"))
        outcomes = {
            "[trouble]>0": f"CHOOSE([trouble],{','.join(map(quoted, words['troubles']))})",
            "MAX([all.rank])>0": quoted(words["found"]),
            f"[in.shear]>{beam_shear}": quoted(finder["beam_shear"], limit=beam_shear),
            f"AND(MAX([all.run])=0,[in.moment]>{beam_moment})": quoted(finder["beam_moment"], limit=beam_moment),
            f"[in.shear]>{beam_shear}/2": quoted(words["high"]),
            '[packed]=""': quoted(finder["absent"]),
        }
        status = f'{none}&" "&[failure]&" "&{quoted(words["try"])}'
        for condition, text in reversed(outcomes.items()):
            status = f"IF({condition},{text},{status})"
        conditions = "INDEX([lists.conditions],MAX([configuration],1))"
        if self.asks_roof:
            conditions = f"IF([roof]=2,INDEX([lists.roof_conditions],[configuration]),{conditions})"
        return {
            "nearest": "IFERROR(MATCH(MIN([all.used]),[all.used],0),1)",
            "failure": f'IF([packed]="","",{failure})',
            "status": status,
            "conditions": f'IF([trouble]=1,"",{quoted(words["holds"])}&{conditions})',
        }

    def list_range(self, name: str) -> str:
        """The reference to one of the lists, without the blanks under it."""
        lists = self.tables["lists"]
        return column_range(
            f"'{TABLE_SHEETS['lists']}'", lists[: max(lists[name].last_valid_index() or 0, 0) + 1], name
        )

    def _reference(self, name: str, row: int) -> str:
        kind, _, key = name.rpartition(".")
        if not kind:
            return f"'{WORKING}'!$B${list(self.steps).index(key) + 2}"
        if kind == "in":
            return f"{CHOOSE}!$B${FIRST_INPUT + self.inputs.index(key)}"
        if kind == "lists":
            return self.list_range(key)
        if kind == "plates":
            return column_range(f"'{TABLE_SHEETS[kind]}'", self.tables[kind], key)
        if kind == "offers":
            rows, columns = self.tables[kind].shape
            return f"'{TABLE_SHEETS[kind]}'!$A$2:${get_column_letter(columns)}${rows + 1}"
        letter = get_column_letter(_FIRST_OFFER_COLUMN + list(self.fields).index(key))
        within = {"this": f"{letter}{row}", "above": f"{letter}$1:{letter}{row - 1}"}
        return within.get(kind) or f"'{WORKING}'!${letter}$2:${letter}${self.most_offers + 1}"

    def resolved(self, formula: str, row: int = 0) -> str:
        """The formula as a spreadsheet reads it, for a cell in that row."""
        return "=" + _NAME.sub(lambda name: self._reference(name[1], row), formula)
