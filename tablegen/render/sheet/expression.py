"""A Term's operations as text: once in symbols, and once with the numbers put in."""

import math
from collections.abc import Callable, Iterator
from typing import TypeAlias

from ...working import SQRT2, SQRT3, Term
from ..formats.words import wording

_SUM = 2
_PRODUCT = 3
_POWER = 4
_ATOM = 5
_COMPARISONS = {"less": "<", "less_equal": "≤", "greater": ">", "greater_equal": "≥"}
_OPPOSITES = {"<": "≥", "≤": ">", ">": "≤", "≥": "<"}
_INFIX = {"add": (" + ", _SUM), "subtract": (" − ", _SUM), "multiply": (" × ", _PRODUCT), "divide": (" / ", _PRODUCT)}
_INFIX |= {name: (f" {sign} ", 1) for name, sign in _COMPARISONS.items()}
_LOGIC = {"bitwise_and": (" and ", 0), "bitwise_or": (" or ", 0)}
_INFIX |= _LOGIC
_FUNCTIONS = {"minimum": "min", "maximum": "max", "absolute": "abs", "sqrt": "√", "arctan": "atan"}
_CONSTANTS = {math.pi: "π", 2 * math.pi: "2π", math.pi**2: "π²", 0.6 * math.pi: "0.6π", SQRT2: "√2", SQRT3: "√3"}
_CONSTANTS[1 / SQRT2] = "(1 / √2)"
_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
# How results are shown: the unit, and its size in N and mm.
SHOWN = {"N": ("kN", 1e3), "Nmm": ("kNm", 1e6), "Nmm/rad": ("kNm/rad", 1e6), "ratio": ("", 1.0), "yes/no": ("", 1.0)}

Node: TypeAlias = Term | float  # of an expression: an operation, a labelled term or a constant
Leaf = Callable[[Term], str]


def figure(value: float) -> str:
    """A number to five significant figures, with large ones in powers of a thousand."""
    if math.isinf(value):
        return "∞"
    size = abs(float(f"{value:.5g}"))
    power = int(math.log10(size)) // 3 * 3 if size >= 1e5 else 0
    digits = f"{value / 10**power:.5g}" if size >= 1e-4 else "0"
    return digits.replace("-", "−") + (f"×10{str(power).translate(_SUPERSCRIPTS)}" if power else "")


def symbol_of(term: Term) -> str:
    """The term's symbol, with any subscript in braces, as `F_{t,Rd}`."""
    assert term.label
    base, _, subscript = term.label.symbol.partition("_")
    return f"{base}_{{{subscript}}}" if subscript else base


def result_of(term: Term) -> str:
    """The term's value, in the unit in which it is shown."""
    assert term.label
    if term.label.unit == "yes/no":
        return "yes" if term.value else "no"
    unit, scale = SHOWN.get(term.label.unit, (term.label.unit, 1.0))
    if math.isinf(term.value):
        return wording()["sheet"]["no_limit"] if term.label.unit == "N" else "∞"
    value = term.value / scale
    digits = f"{value:.0f}" if unit == "kNm/rad" else figure(value)
    return f"{digits} {unit}".strip().replace(" °", "°")


def _chosen(node: Node) -> Node:
    """The node, or the branch that it took if it is a choice."""
    while isinstance(node, Term) and node.label is None and node.op == "where":
        node = node.args[0]
    return node


def _operands(node: Term) -> Iterator[Node]:
    """The arguments of min(min(a, b), c) as a, b, c."""
    for argument in map(_chosen, node.args):
        flattens = node.op in ("minimum", "maximum")
        if isinstance(argument, Term) and argument.label is None and argument.op == node.op and flattens:
            yield from _operands(argument)
        else:
            yield argument


def _bracketed(text: str, binds: int, needed: int) -> str:
    return text if binds >= needed else f"({text})"


def _text(node: Node, leaf: Leaf) -> tuple[str, int]:
    """The text, and how tightly it binds."""
    node = _chosen(node)
    if not isinstance(node, Term) or node.label:
        text = leaf(node) if isinstance(node, Term) else _CONSTANTS.get(float(node)) or figure(float(node))
        compound = "×" in text or (text.endswith("π") and len(text) > 1)
        if text.startswith("−"):
            return text, _SUM
        return text, _PRODUCT if compound else _ATOM

    def operand(argument: Node, needed: int) -> str:
        return _bracketed(*_text(argument, leaf), needed)

    if node.op in _INFIX:
        (sign, binds) = _INFIX[node.op]
        (left, right) = node.args
        text, right_binds = _text(right, leaf)
        tighter = node.op in ("subtract", "divide") or (binds == _SUM and text.startswith("−"))
        return operand(left, binds) + sign + _bracketed(text, right_binds, binds + 1 if tighter else binds), binds
    if node.op == "power":
        exponent = _text(node.args[1], leaf)[0]
        raised = exponent.translate(_SUPERSCRIPTS) if exponent.isdigit() else f"^{operand(node.args[1], _ATOM)}"
        return operand(node.args[0], _ATOM) + raised, _POWER
    if node.op in ("radians", "degrees"):  # the sheet's angles are all in degrees
        return _text(node.args[0], leaf)
    if node.op == "negative":
        return "−" + operand(node.args[0], _PRODUCT), _SUM
    arguments = ", ".join(_text(argument, leaf)[0] for argument in _operands(node))
    return f"{_FUNCTIONS.get(node.op, node.op)}({arguments})", _ATOM


def _deciding(condition: Term) -> Iterator[Term]:
    """The plain tests that settled a condition: both halves of a true `and` or a false `or`, else one."""
    chosen = _chosen(condition)
    if not isinstance(chosen, Term):
        return  # a constant, which needs no reason
    if chosen.label or chosen.op not in _LOGIC:
        yield chosen
        return
    halves = [half for half in chosen.args if isinstance(half, Term) and bool(half) == bool(chosen)]
    needs_both = bool(chosen) == (chosen.op == "bitwise_and")
    for half in halves if needs_both else halves[:1]:
        yield from _deciding(half)


def _conditions(node: Node) -> Iterator[Term]:
    if not isinstance(node, Term) or node.label:
        return
    if node.op == "where" and isinstance(node.args[1], Term):
        yield from _deciding(node.args[1])
    for argument in node.args[:1] if node.op == "where" else node.args:
        yield from _conditions(argument)


def _leaves(node: Node) -> Iterator[Term]:
    if isinstance(node, Term) and node.label:
        yield node
    elif isinstance(node, Term):
        for argument in node.args[:1] if node.op == "where" else node.args:
            yield from _leaves(argument)


def needs(step: Term) -> list[Term]:
    """The inputs and earlier steps that this step's line refers to."""
    (body,) = step.args
    return [leaf for node in (*_conditions(body), body) for leaf in _leaves(node)]


def _with_numbers(node: Node, unit: str) -> str:
    """The expression with its numbers put in.

    In N and mm; but a line of forces alone, or of moments alone, is in kN or kNm.
    """
    units = {leaf.label.unit for leaf in _leaves(node) if leaf.label} | {unit}
    units -= {"ratio", "yes/no", "°"}
    scaled = units in ({"N"}, {"Nmm"})

    def number(leaf: Term) -> str:
        assert leaf.label
        if leaf.label.unit == "yes/no":
            return result_of(leaf)
        return figure(leaf.value / SHOWN.get(leaf.label.unit, ("", 1.0))[1] if scaled else leaf.value)

    return _text(node, number)[0]


def _reason(condition: Term) -> str:
    if condition.label:
        return f"{symbol_of(condition)}: {result_of(condition)}"
    sign = _COMPARISONS[condition.op]
    held = sign if condition else _OPPOSITES[sign]
    both = f"{_text(condition, symbol_of)[0]} ({_with_numbers(condition, 'yes/no')})"
    return both.replace(f" {sign} ", f" {held} ")


def working_of(step: Term) -> tuple[str, str, str]:
    """The step's formula, the same with numbers, and why that branch of the formula holds."""
    assert step.label
    (body,) = step.args
    reasons = dict.fromkeys(_reason(condition) for condition in _conditions(body))
    return _text(body, symbol_of)[0], _with_numbers(body, step.label.unit), "; ".join(reasons)
