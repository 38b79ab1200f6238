"""What `tablegen select` does with one joint: choose, write the files asked for, and return the answer to print."""

from typing import Any

from ..selection.one_joint import options_for
from ..selection.trials import Wanted
from ..tables.config import load_plan
from .requested_files import RequestedFiles


def select_one(
    config: str, top: int | None, given: dict[str, Any], wanted: Wanted | None, requested: RequestedFiles
) -> dict[str, Any]:
    """Any sheet or cutting files are for the first connection."""
    options = options_for(load_plan(config, wanted is None), given, wanted)
    answer = {"connections": options.rows[:top], **options.remarks}
    warnings = options.remarks["warnings"] + requested.warnings
    if options.connections and (requested.sheet or requested.cut):
        from ..joint.worked import work_out
        from .joint_files import write_joint_files

        worked = work_out(options.plan.method, options.connections[0], options.case, enlarge_welds=True)
        answer |= write_joint_files(worked, requested)
        warnings += answer["warnings"]
    elif requested.cut:
        from .cutting_files import earlier_files_warning

        warnings += earlier_files_warning(requested.cut, requested.heading.mark)
    return answer | {"warnings": warnings}
