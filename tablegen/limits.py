"""Sizes past which a job is refused. docs/performance.md lists them."""

from .errors import InputError

CONNECTIONS = 20_000
SCHEMES = 100  # of strengthening
JOINTS = 20_000_000
PAGES = 5_000
SHEET_ROWS = 1_048_575  # Excel's own, less the header
CELL_LENGTH = 32_767  # Excel's own
CALCULATION_SHEETS = 500
STOCK_PLATES = 500_000  # as `Stock.plate_count` counts them
HAUNCH_SIZES = 200  # stiffener thicknesses times haunch depths
RANGE_TRIALS = 30_000_000  # loads times stock plates
FRAMES = 200
CONFIG_BYTES = 1_000_000
FILE_BYTES = 20_000_000
UNPACKED_BYTES = 200_000_000
INPUT_ROWS = 100_000
INPUT_COLUMNS = 500
NAME_LENGTH = 60
HEADING_LENGTH = 300

NARROW = "narrow the beams or columns with `depth` or `sections`, or split the connections over several configs"


def enforce(size: int, limit: int, what: str, advice: str) -> None:
    """Refuse a size that is over its limit, and say what to do."""
    if size > limit:
        raise InputError(f"{size:,} {what} is over the limit of {limit:,}; {advice}")
