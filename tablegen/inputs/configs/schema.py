"""Checking a TOML file against a pydantic model, with errors in the user's terms."""

from collections.abc import Mapping
from typing import Annotated, Any, TypeVar, get_args

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, ValidationError

from ...errors import InputError, quoted, unknown
from ..values import as_list, tidy

T = TypeVar("T")
M = TypeVar("M", bound=BaseModel)

FORMAT = 1


def _known_format(value: int) -> int:
    if value != FORMAT:
        raise ValueError(f"this version of tablegen reads format {FORMAT}, not {value}")
    return value


def _text(value: Any) -> Any:
    """TOML reads an unquoted revision as a number or a date."""
    return value if isinstance(value, list | dict | bool) else tidy(value)


# One value, or a list of them.
Many = Annotated[list[T], BeforeValidator(as_list), Field(min_length=1)]
Text = Annotated[str, BeforeValidator(_text)]


class Model(BaseModel):
    """A table of a config. An unknown key, or a value of the wrong type, is refused."""

    model_config = ConfigDict(extra="forbid", frozen=True, strict=True, allow_inf_nan=False)


class Document(Model):
    """What every config starts with."""

    format: Annotated[int, AfterValidator(_known_format)] = FORMAT
    title: Annotated[Text, Field(max_length=150)] = ""
    revision: Annotated[Text, Field(max_length=20)] = "1"


def _model_in(annotation: Any) -> type[BaseModel] | None:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    return next((model for part in get_args(annotation) if (model := _model_in(part))), None)


def _describe(model: type[BaseModel], error: Mapping[str, Any]) -> str:
    path = error["loc"]
    if error["type"] == "extra_forbidden":
        for key in path[:-1]:
            model = (isinstance(key, str) and _model_in(model.model_fields[key].annotation)) or model
        path, problem = path[:-1], str(unknown("key", path[-1], model.model_fields))
    elif error["type"] == "missing":
        problem = "is missing"
    elif error["type"] == "value_error":
        problem = str(error["ctx"]["error"])
    elif error["type"] == "too_short" and not error["input"]:
        problem = "is empty; give at least one"
    elif error["type"] in ("model_type", "dict_type"):
        problem = f"should be a table of keys, not {quoted(error['input'])}"
        problem += f"; head it [{path[-1]}], in single brackets" * isinstance(error["input"], list)
    else:
        problem = f"{error['msg'].removeprefix('Input ')}, not {quoted(error['input'])}"
    place = "".join(f"[{key + 1}]" if isinstance(key, int) else f".{key}" for key in path).lstrip(".")
    return f"{place}: {problem}" if place else problem


def validate(model: type[M], data: Mapping[str, Any]) -> M:
    """The data as that model; or an InputError that names the first key at fault."""
    try:
        return model.model_validate(data)
    except ValidationError as error:
        # A mistyped key also shows as a missing one; the former is the more helpful.
        first = min(error.errors(), key=lambda found: found["type"] != "extra_forbidden")
        raise InputError(_describe(model, first)) from None
