"""The names, arguments, defaults and flags that each release offered."""

import inspect
import json
from dataclasses import asdict
from pathlib import Path

import pytest

import planner
from planner import cli


@pytest.fixture(params=["v1", "v2"])
def interface(request):
    return json.loads((Path(__file__).parent / request.param / "interface.json").read_text())


def test_the_names_and_arguments_remain(interface):
    assert set(interface["names"]) <= set(planner.__all__)
    for name, arguments in interface["functions"].items():
        parameters = inspect.signature(getattr(planner, name)).parameters.values()
        spelt = [each.name + "=" * (each.kind is each.KEYWORD_ONLY) for each in parameters]
        by_position = [word for word in arguments.split() if "=" not in word]
        assert spelt[: len(by_position)] == by_position
        assert set(arguments.split()) <= set(spelt)


@pytest.mark.parametrize("name", ["Settings", "Limits"])
def test_the_defaults_remain(interface, name):
    defaults = json.loads(json.dumps(asdict(getattr(planner, name)())))
    assert interface["defaults"][name].items() <= defaults.items()


def test_the_attributes_of_a_plan_remain(interface):
    plan = planner.plan_area("Belize")
    assert (len(plan.beams), plan.sites, plan.gaps.is_empty) == (1, None, True)
    assert (plan.settings.sat_lon_deg, plan.meets_targets) == (-88.5, True)
    assert type(plan.notes) is type(plan.warnings) is tuple
    assert plan.summary()["n_beams"] == 1
    assert all(hasattr(plan, name) for name in interface.get("plan", ()))


def test_the_flags_remain(interface):
    for command, released in interface["flags"].items():
        options = cli.beamplan.commands[command].params
        flags = {flag for each in options for flag in [*each.opts, *each.secondary_opts]}
        assert set(released.split()) <= flags


def test_the_installed_name_gives_the_same_library():
    import beamplan

    assert beamplan.__all__ == planner.__all__
    for name in [*planner.__all__, "__version__"]:
        assert getattr(beamplan, name) is getattr(planner, name)
