"""Asking all of a schedule's open questions at once, each by the option that reaches the file in doubt."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace

from ...errors import InputError
from ..questions import OpenQuestion, Option
from .rows import Schedule, ScheduleRequest

FORCES = "forces."  # before a key or a heading, it sends --heading or --ignore to the table of forces
_MOST_QUESTIONS = 12


def _for_forces(option: Option) -> Option:
    if option.flag == "--heading":
        return replace(option, key=FORCES + option.key)
    if option.flag == "--ignore":
        otherwise = option.otherwise.replace("--heading ", f"--heading {FORCES}")
        return replace(option, choices=tuple(FORCES + choice for choice in option.choices), otherwise=otherwise)
    return replace(option, flag="--forces-sheet") if option.flag == "--sheet" else option


@contextmanager
def about_forces() -> Iterator[None]:
    """Make any message that is raised inside name the options that reach the table of forces."""
    try:
        yield
    except InputError as error:
        text = re.sub(r'(--heading |--ignore "?)(?=[\w]+=|[A-Z]+\b|column )', rf"\1{FORCES}", str(error))
        error.args = (text.replace("`sheet` to read", "to read with --forces-sheet"),)
        if isinstance(error, OpenQuestion):
            error.options = tuple(map(_for_forces, error.options))
        raise


def answered(request: ScheduleRequest, options: tuple[Option, ...]) -> ScheduleRequest:
    """The request with the first choice of each of those options."""
    hints = request.hints
    headings: dict[str, list[str]] = {}
    for option in options:
        choice = option.choices[0]
        if option.flag == "--heading":
            headings[option.key] = [*headings.get(option.key, []), choice]
        elif option.flag == "--unit":
            hints = replace(hints, units={**hints.units, option.key: choice})
        elif option.flag == "--ignore":
            hints = replace(hints, ignore=[*hints.ignore, choice])
        elif option.flag == "--sheet":
            hints = replace(hints, sheet=choice)
        else:
            request = replace(request, **{option.flag.removeprefix("--").replace("-", "_"): choice})  # type: ignore[arg-type]
    return replace(request, hints=replace(hints, headings={**hints.headings, **headings}))


def _together(questions: list[OpenQuestion]) -> OpenQuestion:
    if len(questions) == 1:
        return questions[0]
    lines = [f"{number}. {question}" for number, question in enumerate(questions, 1)]
    options = dict.fromkeys(option for question in questions for option in question.options)
    return OpenQuestion("\n".join([f"{len(lines)} things must be settled:", *lines]), *options)


def asking_all(read: Callable[[ScheduleRequest], Schedule], request: ScheduleRequest) -> Schedule:
    """Read a schedule. If it leaves a question open, try an answer to find the next, and then ask them all."""
    questions: list[OpenQuestion] = []
    while len(questions) < _MOST_QUESTIONS:
        try:
            schedule = read(request)
        except OpenQuestion as question:
            if any(question.options == earlier.options for earlier in questions):
                break
            questions.append(question)
            request = answered(request, question.options)
        except InputError:
            if not questions:
                raise
            break  # it may be only the fault of an answer that was tried
        else:
            if not questions:
                return schedule
            break
    raise _together(questions)
