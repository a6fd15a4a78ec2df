"""The commands that run a method on the user's own files."""

from argparse import ArgumentParser, Namespace
from typing import Any

import capelin_lib
from capelin_lib.cli import Commands, add_command
from capelin_lib.cli.cohort_run import add_analyses, add_terminal_f, in_flags, oldest_f, run_cohorts
from capelin_lib.cli.inputs import FILES_HELP, Inputs
from capelin_lib.cli.results import add_outputs, library_notes, say, write_results

_NUMBER_OR_FILE = "a number, or a file by age, by year or by both"
_CATCH = {"catch": "catch in numbers, by age and year"}
_3NO = (
    "--m 0.3 --spawning-mortality 1.94 \\\n"
    "      --maturity example:maturity --f-last 0.3 --f-oldest 0.3"
)


def register(commands: Commands) -> None:
    """Add `vpa`, `scam1`, `scam2`, `scam-2j3k` and `maturation`."""
    vpa = _add_method(
        commands,
        "vpa",
        "run a virtual population analysis, and print year,age,n,f",
        _CATCH,
        "example:catch --m example:m --f-last 0.3 --f-oldest 0.4",
        "example:catch --m 0.3 --f-last 0.3 --plus-group dynamic --figure vpa.png",
        "example:catch --m 0.3 --f-last 0.3 --f-ratio 1 --retrospective 3 -o peels.csv",
        "example:catch --m 0.3 --f-last 0.3 --f-oldest 0.4 --equation pope \\\n"
        "      --project 2 --project-f 0.2 --recruits 2e6",
    )
    vpa.add_argument(
        "--equation",
        choices=["baranov", "pope"],
        default="baranov",
        help="the catch equation (default baranov)",
    )
    vpa.add_argument(
        "--plus-group",
        choices=["static", "dynamic"],
        help="the last age is a plus group: static takes F from the age below; dynamic is made "
        "of survivors, and needs no --f-oldest",
    )
    add_terminal_f(vpa)
    add_analyses(vpa)
    vpa.set_defaults(run=_vpa)

    for name, summary, catches, example in [
        (
            "scam1",
            "run SCAM 1, a fishery on mature fish before and during spawning",
            {
                "catch_before": "catch in numbers before spawning, by age and year",
                "catch_during": "the same, during spawning",
            },
            f"example:3no_before example:3no_during {_3NO}",
        ),
        (
            "scam2",
            "run SCAM 2, a fishery on mature fish before spawning",
            _CATCH,
            f"example:3no_catch {_3NO}",
        ),
        (
            "scam-2j3k",
            "run SCAM 2J3K, an autumn fishery on all fish after spawning",
            _CATCH,
            "example:2j3k_catch --m 0.3 --spawning-mortality 1.94 \\\n"
            "      --maturity example:maturity --f-last example:2j3k_f_last",
        ),
    ]:
        scam = _add_method(commands, name, summary, catches, example)
        _add_spawning(scam, "mortality of the mature fish at spawning")
        scam.add_argument(
            "--maturity", required=True, metavar="P", help=f"proportion mature: {_NUMBER_OR_FILE}"
        )
        has_default = name == "scam-2j3k"
        add_terminal_f(scam, " (default: the largest F of the younger ages)" * has_default)
        add_analyses(scam)
        scam.set_defaults(
            run=_scam, method=name.replace("-", "_"), catches=list(catches), needs_f=not has_default
        )
    for alias in ("scam2j3k", "scam_2j3k"):
        commands.choices[alias] = commands.choices["scam-2j3k"]

    maturation = _add_method(
        commands,
        "maturation",
        "estimate maturation rates from catch rates, and print year,age,p",
        {"catch_rate": "maturing fish caught per unit of effort, by age and year"},
        "example:catch_rate --m 0.3 --spawning-mortality 1.94 --figure maturation.png",
    )
    _add_spawning(maturation, "mortality at the spawning that follows the fishery")
    maturation.add_argument(
        "--p-oldest",
        default="1",
        metavar="P",
        help="proportion maturing at the oldest age: a number or a file by year (default 1)",
    )
    add_outputs(maturation)
    maturation.set_defaults(run=_maturation)


def _add_method(
    commands: Commands, name: str, summary: str, tables: dict[str, str], *examples: str
) -> ArgumentParser:
    parser = add_command(commands, name, summary, *(f"capelin {name} {e}" for e in examples))
    parser.description = f"{parser.description}\n\n{FILES_HELP}"
    for table, meaning in tables.items():
        parser.add_argument(table, metavar=table.upper(), help=f"a file of {meaning}")
    parser.add_argument(
        "--m", required=True, metavar="M", help=f"natural mortality per year: {_NUMBER_OR_FILE}"
    )
    return parser


def _add_spawning(parser: ArgumentParser, meaning: str) -> None:
    parser.add_argument(
        "--spawning-mortality", required=True, metavar="S", help=f"{meaning}: {_NUMBER_OR_FILE}"
    )


def _spawning(options: Namespace, inputs: Inputs, ages: Any) -> Any:
    return inputs.on_grid(options.spawning_mortality, "--spawning-mortality", ages)


@library_notes()
def _vpa(options: Namespace) -> int:
    inputs = Inputs()
    catch = inputs.table(options.catch, "catch")
    dynamic = options.plus_group == "dynamic"
    f_oldest = oldest_f(options, inputs, required=not dynamic)
    if dynamic and f_oldest is not None:
        say("a dynamic plus group finds its own F at the oldest ages, so yours is not used")
    if str(oldest := catch.index[-1]).endswith("+") and not options.plus_group:
        say(f"age {oldest} is treated as one true age, because there is no --plus-group")
    return run_cohorts(
        options,
        inputs,
        capelin_lib.vpa,
        [catch],
        f_oldest=None if dynamic else f_oldest,
        equation=options.equation,
        plus_group=options.plus_group,
    )


@library_notes()
def _scam(options: Namespace) -> int:
    inputs = Inputs()
    catches = [inputs.table(getattr(options, name), name) for name in options.catches]
    return run_cohorts(
        options,
        inputs,
        getattr(capelin_lib, options.method),
        catches,
        spawning_mortality=_spawning(options, inputs, catches[0].index),
        maturity=inputs.on_grid(options.maturity, "--maturity", catches[0].index),
        f_oldest=oldest_f(options, inputs, options.needs_f),
    )


@library_notes()
def _maturation(options: Namespace) -> int:
    inputs = Inputs()
    rate = inputs.table(options.catch_rate, "catch_rate")
    arguments = {
        "m": inputs.on_grid(options.m, "--m", rate.index),
        "spawning_mortality": _spawning(options, inputs, rate.index),
        "p_oldest": inputs.along(options.p_oldest, "--p-oldest", "year"),
    }
    try:
        rates = capelin_lib.maturation_rates(rate, **arguments)
    except ValueError as error:
        raise ValueError(in_flags(error)) from None
    table = rates.to_frame()
    if table["p"].isna().any():
        say(f"p is empty for the cohorts that have not yet reached age {rate.index[-1]}")
    write_results(options, table, rates.plot, inputs.paths)
    return 0
