"""Print the lowest version of each dependency that pyproject.toml allows, as pins for pip."""

import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text())["project"]
extras = project["optional-dependencies"]
for requirement in [*project["dependencies"], *extras["rain"], *extras["raster"]]:
    name, floor = requirement.split(">=")
    print(f"{name}=={floor}")
