"""The job heading of a sheet or a drawing."""

from dataclasses import dataclass


@dataclass(frozen=True)
class JobHeading:
    """What is left empty is a box to fill in by hand."""

    job: str = ""
    mark: str = ""
    by: str = ""
    date: str = ""
