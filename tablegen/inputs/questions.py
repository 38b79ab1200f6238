"""Faults in a user's file that an option would settle."""

from dataclasses import dataclass

from ..errors import InputError


@dataclass(frozen=True)
class Option:
    """An option that answers a question, such as `--heading moment=F`."""

    flag: str
    choices: tuple[str, ...]  # the first is tried, to find what else the file leaves open
    key: str = ""  # what stands before the equals sign, if there is one
    otherwise: str = ""  # another option that would answer it

    @property
    def value(self) -> str:
        """Its value with the first of its choices."""
        return f"{self.key}={self.choices[0]}" if self.key else self.choices[0]

    def __str__(self) -> str:
        choice = self.choices[0] if len(self.choices) == 1 else f"<{'|'.join(self.choices)}>"
        value = f"{self.key}={choice}" if self.key else choice
        option = f'{self.flag} "{value}"' if " " in value else f"{self.flag} {value}"
        return f"<{self.otherwise}|{option}>" if self.otherwise else option


class OpenQuestion(InputError):
    """Bad input that those options would settle."""

    def __init__(self, message: str, *options: Option) -> None:
        super().__init__(message)
        self.options = options
