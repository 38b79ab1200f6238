"""Terms as the lines of a calculation sheet, each after every line that it needs."""

from dataclasses import dataclass, field

from ...arrays import Condition, Quantity
from ...errors import BuildError
from ...working import Term
from ..formats.words import wording
from .expression import needs, result_of, symbol_of, working_of

_SHORT = 62  # letters


@dataclass(frozen=True)
class SheetLine:
    """One input or step of a calculation, as text."""

    symbol: str
    title: str
    result: str
    clause: str = ""
    formula: str = ""
    numbers: str = ""
    reason: str = ""
    key: bool = False  # the result that its part of the sheet leads to

    @property
    def working(self) -> list[str]:
        """The formula and then its numbers, on one line if both are short."""
        answers = self.result in ("yes", "no")
        stated = f"{self.symbol}{':' if answers else ' ='} {self.formula}"
        if self.numbers in (self.formula, self.result.split(" ")[0]):
            return [stated]
        both = [stated, f"{'→' if answers else '='} {self.numbers}"]
        return both if len(self.numbers) + len(self.formula) > _SHORT else [" ".join(both)]

    @property
    def because(self) -> str:
        """Why this branch of the formula holds; empty if it has only one."""
        return wording()["sheet"]["because"].format(reason=self.reason) if self.reason else ""


@dataclass
class Part:
    """The lines under one heading of the sheet."""

    title: str
    lines: list[SheetLine] = field(default_factory=list)


def clause_in_use(clauses: str, british: bool) -> str:
    """The citation for the method in use, of a formula that both methods share and that cites both."""
    cited = clauses.split("; ")
    return "; ".join([clause for clause in cited if clause.startswith(("BS", "P207")) == british] or cited)


def require_docstrings() -> None:
    """Refuse to write a sheet where Python has dropped the docstrings, which hold each formula's title and clause."""
    if Term.__doc__ is None:
        raise BuildError("a calculation sheet would lose its clauses under python -OO or PYTHONOPTIMIZE=2; run without")


class Calculation:
    """The inputs and the working of a sheet, built up part by part.

    A symbol always means its latest line: one that has since been reused is worked again.
    """

    def __init__(self, british: bool = False) -> None:
        require_docstrings()
        self.parts: list[Part] = []
        self.inputs: dict[str, SheetLine] = {}
        self._british = british
        self._latest: dict[str, tuple[str, float]] = {}

    def add(self, title: str, *results: Quantity | Condition | None) -> None:
        """Add a part that works out those results. One that would have no new line is left out."""
        self.parts.append(Part(title))
        for result in results:
            if isinstance(result, Term):
                for term in [result] if result.label else needs(Term(result.value, "step", (result,))):
                    self._work(term, key=True)
        if not self.parts[-1].lines:
            self.parts.pop()

    def _work(self, term: Term, key: bool = False) -> None:
        """Add the term's line, after those of any terms that it needs and that are not yet on the sheet."""
        assert term.label
        symbol = symbol_of(term)
        label = term.label
        if not term.args:
            self.inputs.setdefault(symbol, SheetLine(symbol, label.title, result_of(term), label.clause))
            return
        formula, numbers, reason = working_of(term)
        identity = (formula + numbers, float(term.value))
        if self._latest.get(symbol) == identity:
            return
        for needed in needs(term):
            self._work(needed)
        self._latest[symbol] = identity
        line = SheetLine(
            symbol,
            label.title,
            result_of(term),
            clause_in_use(label.clause, self._british),
            formula,
            numbers,
            reason,
            key,
        )
        self.parts[-1].lines.append(line)
