"""The real parser, and a way to run a command in this process."""

import shlex
from contextlib import redirect_stderr, redirect_stdout
from io import BytesIO, StringIO, TextIOWrapper

from capelin_lib.cli import build_parser, main

PARSER = build_parser()
# By `prog`, so that an alias is not a second command.
COMMANDS = {p.prog.split()[1]: p for p in PARSER._subparsers._group_actions[0].choices.values()}
METHODS = [name for name, parser in COMMANDS.items() if "--m" in parser._option_string_actions]
HELP = {f"capelin {name} --help": parser.format_help() for name, parser in COMMANDS.items()}

VPA = "vpa example:catch --m 0.3 --f-last 0.3 --f-ratio 1"
XSA = "xsa example:sim_catch --fleet example:sim_fleets --m 0.2"
SUMMARY = "--weight 1 --maturity 1 --fbar 3-4 --summary"


def flags(command):
    return COMMANDS[command]._option_string_actions


def help_examples(command):
    lines = COMMANDS[command].epilog.replace("\\\n", "").splitlines()[1:]
    return [" ".join(line.split()) for line in lines]


def first_example(command):
    return help_examples(command)[0].removeprefix("capelin ")


def attempt(function, words):
    """Return the status or result of `main` or of a parser, its output and its messages."""
    out, err = TextIOWrapper(BytesIO(), "utf-8", write_through=True), StringIO()
    with redirect_stdout(out), redirect_stderr(err):
        try:
            result = function(words)
        except SystemExit as stop:
            result = stop.code
    return result, out.buffer.getvalue().decode(), err.getvalue()


def status(line):
    return attempt(main, shlex.split(line))[0]


def output(line):
    code, out, err = attempt(main, shlex.split(line))
    assert code == 0, err
    return out
