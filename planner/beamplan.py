"""The library under the project's own name: `import beamplan` gives the names of `planner`.

An install puts this file beside the package `planner` (see pyproject.toml).
"""

from typing import TYPE_CHECKING, Any

import planner

if TYPE_CHECKING:
    from planner import *  # noqa: F403

__all__ = planner.__all__


def __getattr__(name: str) -> Any:
    """Each name is fetched on first use, so this import is as quick as that of `planner`."""
    if name in __dir__():
        return getattr(planner, name)
    raise AttributeError(f"module 'beamplan' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*__all__, "__version__"})


if __name__ == "__main__":
    from planner.cli import main

    main()
