"""The job heading of a sheet or a drawing."""

from dataclasses import dataclass


@dataclass(frozen=True)
class JobHeading:
    """The boxes at the head of a sheet. What is left empty is to be filled in by hand."""

    job: str = ""
    mark: str = ""
    by: str = ""
    date: str = ""
