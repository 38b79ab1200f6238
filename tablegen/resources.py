"""Where the shipped files are: inside the package in a wheel, beside it in a checkout."""

from pathlib import Path

PACKAGE = Path(__file__).parent
ROOT = PACKAGE if (PACKAGE / "templates").is_dir() else PACKAGE.parent
TEMPLATES = ROOT / "templates"
CONFIGS = ROOT / "configs"
DATA = PACKAGE / "parts" / "data"


def find_config(name: str | Path) -> Path:
    """The path as given, or a shipped config where only its name is given, as in `ub-en1993`."""
    path = Path(name)
    shipped = {config.stem: config for config in CONFIGS.rglob("*.toml")}
    return path if path.is_file() else shipped.get(str(name), path)
