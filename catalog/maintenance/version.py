import tomllib
from importlib.metadata import version
from pathlib import Path


def program_version() -> str:
    """A checkout may be run without having been installed."""
    project = Path(__file__).resolve().parents[2] / "pyproject.toml"
    if project.is_file():
        facts = tomllib.loads(project.read_text("utf-8")).get("project", {})
        if facts.get("name") == "fichero":
            return str(facts["version"])
    return version("fichero")
