"""Prints each lower bound of pyproject.toml as an exact version, for pip's --constraint."""

import re
from pathlib import Path

project = (Path(__file__).parents[1] / "pyproject.toml").read_text(encoding="utf-8")
for name, version in re.findall(r'"([\w-]+)(?:\[\w+\])?>=([\d.]+)"', project.partition("[project]")[2]):
    print(f"{name}=={version}")
