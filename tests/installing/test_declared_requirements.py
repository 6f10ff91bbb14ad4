"""What the project declares must not drift from what it uses."""

import ast
import sys
import tomllib
import warnings
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest
import yaml
import zmq.asyncio
from locked import locked_versions
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[2]
DECIDE_OUTPUTS = (
    "contourpy ipykernel ipython matplotlib matplotlib-inline mpmath myst-nb numpy scipy sympy"
)


def test_the_conda_environment_pins_the_locked_versions():
    python, *_, pip = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    version = python.removeprefix("python=")
    platform = {"python_version": version, "python_full_version": f"{version}.0"}
    locked = locked_versions(ROOT / "uv.lock", platform)
    pinned = dict(line.split("==") for line in pip["pip"] if "==" in line)
    assert pinned == {name: locked[name] for name in DECIDE_OUTPUTS.split()}


def test_the_conda_environment_lacks_only_what_the_linters_need():
    *conda, pip = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    assert "jupyterlab" in conda and "jupyterlab" not in pip["pip"]  # or it replaces Binder's
    assert "-e .[test]" in pip["pip"]
    dev = tomllib.loads((ROOT / "pyproject.toml").read_text())["dependency-groups"]["dev"]
    assert [line for line in dev if not line.startswith("types-")] == ["lanchester[test]", "ruff"]


def nodes(path, kinds):
    return [node for node in ast.walk(ast.parse(path.read_bytes())) if isinstance(node, kinds)]


def test_every_import_is_declared_and_public():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    requirements = project["dependencies"] + project["optional-dependencies"]["book"]
    declared = {Requirement(line).name for line in requirements}
    owners = packages_distributions()
    # Only type checkers import typing_extensions, and they bring their own.
    always_there = {"lanchester", "lanchester_build", "typing_extensions", *sys.stdlib_module_names}
    for path in [*ROOT.glob("lanchester/**/*.py"), *ROOT.glob("tools/lanchester_build/*.py")]:
        for node in nodes(path, ast.Import | ast.ImportFrom):
            for alias in node.names:
                parts = [*getattr(node, "module", "").split("."), *alias.name.split(".")]
                top, *inner = filter(None, parts)
                if top not in always_there:
                    assert declared & set(map(canonicalize_name, owners[top])), (path, top)
                    assert not any(part.startswith("_") for part in inner), (path, inner)


def test_every_requirement_has_a_floor():
    """Or a resolver that takes the lowest versions may reach one that does not build."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    requirements = project["dependencies"] + project["optional-dependencies"]["book"]
    assert [line for line in requirements if ">=" not in line] == []


def test_pyzmqs_warning_on_windows_is_no_error_but_others_are():
    (message,) = (
        call.args[0].value
        for call in nodes(Path(zmq.asyncio.__file__), ast.Call)
        if "RuntimeWarning" in map(ast.unparse, call.args) and "Proactor" in ast.unparse(call)
    )
    warnings.warn(message, RuntimeWarning, stacklevel=1)
    with pytest.raises(RuntimeWarning):
        warnings.warn("overflow", RuntimeWarning, stacklevel=1)


def test_the_workflow_runs_every_stage_of_ci():
    workflow = yaml.safe_load((ROOT / ".github" / "workflows" / "ci.yml").read_text())
    stages = " ".join(workflow["jobs"]["check"]["strategy"]["matrix"]["stage"])
    assert f"all=({stages})" in (ROOT / ".ci" / "run").read_text()


def test_other_systems_run_the_readmes_commands_and_do_not_hold_up_publishing():
    jobs = yaml.safe_load((ROOT / ".github" / "workflows" / "ci.yml").read_text())["jobs"]
    steps = [step.get("run", "").partition(" |")[0] for step in jobs["elsewhere"]["steps"]]
    commands = [step for step in steps if step.startswith("python")]
    assert [command.split()[2] for command in commands] == ["pytest", *["jupyter-book"] * 2]
    assert all(command in (ROOT / "README.md").read_text("utf-8") for command in commands)
    assert jobs["publish"]["needs"] == "check"


def test_the_newest_libraries_are_tried_on_a_schedule_that_cannot_stop_publishing():
    ci, newest = (
        yaml.load((ROOT / ".github" / "workflows" / name).read_text(), yaml.BaseLoader)
        for name in ("ci.yml", "newest.yml")
    )
    assert "schedule" in newest["on"] and "schedule" not in ci["on"]
    assert newest["jobs"]["newest"]["steps"][-1] == {"run": "make test-newest"}
    assert "newest" not in (ROOT / ".ci" / "run").read_text()
