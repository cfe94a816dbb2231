"""Where `sql/` and `include/` are: inside the wheel, or at the root of a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_ROOT = _PACKAGE / "_bundled" if (_PACKAGE / "_bundled").is_dir() else _PACKAGE.parents[1]

SQL_DIR = _ROOT / "sql"
INCLUDE_DIR = _ROOT / "include"
TARIFFS_DIR = INCLUDE_DIR / "tariffs"
