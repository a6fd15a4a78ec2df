"""The rules by which a live page runs its cells."""

from tests.book.reader import play, printed


def page(*sources, edited=()):
    return [
        {
            "name": f"c{number}",
            "source": source,
            "edited": number in edited,
            **{flag: f"# {flag}" in source for flag in ("hidden", "slow", "aside")},
        }
        for number, source in enumerate(sources)
    ]


#: A first cell, a second that changes what it left, and what the second prints in a fresh notebook.
CHANGES = {
    "nested": ("d = {'a': {'f': np.ones(1)}}", "f = d['a']['f']; f *= 2; print(f)", "[2.]"),
    "two names": ("a = b = []", "a.append(1); print(b)", "[1]"),
    "a view": ("a = np.ones(2); b = a[:1]", "b *= 2; print(a)", "[2. 1.]"),
    "a table": ("t = pd.DataFrame({'x': [1]})", "t.loc[0, 'x'] += 1; print(t.x[0])", "2"),
    "a default": ("def f(seen=[]): seen.append(1); return seen", "print(f())", "[1]"),
    "a closure": ("f = (lambda s: lambda: s.append(1) or s)([])", "print(f())", "[1]"),
    "a class": ("class K: n = 0", "K.n += 1; print(K.n)", "1"),
    "a private name": ("class K: _n = 0", "K._n += 1; print(K._n)", "1"),
    "an object": ("class K: pass\nk = K(); k.n = 0", "k.n += 1; print(k.n)", "1"),
    "a generator": ("g = (n for n in range(9))", "print(next(g))", "0"),
    "a cache": ("import functools\nf = functools.cache(lambda: print(1))", "f()", "1"),
    "a figure": ("ax = new_figure()[1]", "ax.plot([1]); print(len(ax.lines))", "1"),
    "a stream": ("r = np.random.default_rng(1)", "print(r.integers(1000))", "473"),
    "the global stream": ("np.random.seed(1)", "print(np.random.randint(1000))", "37"),
    "numpy": ("", "np.e *= 2; print(round(np.e))", "5"),
    "printing": ("", "print(np.ones(1) / 3); np.set_printoptions(2)", "[0.33333333]"),
    "a paper": (
        "p = Paper('vpa'); n = len(p.statements)",
        "p.statements.popitem(); print(n - len(p.statements))",
        "1",
    ),
    "our constant": (
        "from capelin_lib.capsex import stock",
        "stock.LENGTHS[0] += 100; print(stock.LENGTHS[0] // 100)",
        "1.0",
    ),
    "our module, newly imported": (
        "",
        "from capelin_lib.cohort import scam_2j3k as s\ns.FISHING_SEASON *= 3\n"
        "print(s.FISHING_SEASON)",
        "1.0",
    ),
}
IMPORTS = "import numpy as np, pandas as pd\nfrom capelin_lib.report import Paper, new_figure"


def test_a_cell_gives_the_same_however_often_it_changes_what_is_above_it():
    steps = [(page(IMPORTS, first, second), 2) for first, second, _ in CHANGES.values()]
    answers = iter(play([step for step in steps for _ in range(3)]))
    found = {kind: [printed(next(answers)["c2"]).strip() for _ in range(3)] for kind in CHANGES}
    assert found == {kind: [expected] * 3 for kind, (_, _, expected) in CHANGES.items()}


def test_only_the_cells_that_must_run_do():
    cells = page("a = 1", "n = [1]", "b = len(n)", "print(b)  # hidden", "n.append(2)")
    first, again, changing, changing_again, renamed = play(
        [(cells, 2), (cells, 2), (cells, 4), (cells, 4), (page("z = 1", "a"), 1)]
    )
    assert (list(first), list(again)) == (["c0", "c1", "c2", "c3"], ["c2", "c3"])
    assert (list(changing), list(changing_again)) == (["c4"], ["c1", "c2", "c3", "c4"])
    assert "NameError" in renamed["c1"]["error"]


def test_a_long_run_is_made_only_for_a_cell_that_needs_it():
    above = ["x = 1\ndef f(): return x", "x = 5  # hidden # slow", "y = x  # hidden"]
    last = ["print(7)", "print(y)", "x = x * 2; print(x)", "print(f())", "print(eval('x'))"]
    # An empty page in between makes each start afresh.
    answers = play([step for cell in last for step in [(page(""), 0), (page(*above, cell), 3)]])
    assert [(printed(a["c3"]).strip(), "c1" in a) for a in answers[1::2]] == [
        ("7", False),
        ("5", True),
        ("10", True),
        ("5", True),
        ("5", True),
    ]


def test_an_edited_cell_is_never_left_out():
    cells = page("n = []", "x = 5  # hidden # slow", "n.append(x)", "print(n)", edited=[2])
    assert printed(play([(cells, 3)])[0]["c3"]) == "[5]\n"


def test_a_task_changes_nothing_else_even_if_it_fails():
    cells = page("n = [1]", "n.append(2); m = 1; 1 / 0  # aside", "print(n, 'm' in dir())")
    (answer,) = play([(cells, None)])
    assert "ZeroDivisionError" in answer["c1"]["error"]
    assert printed(answer["c2"]) == "[1] False\n"


def test_a_name_from_a_task_above_is_explained():
    (answer,) = play([(page("def z(): pass  # aside", "z()  # aside"), 1)])
    assert printed(answer["c1"]).startswith("`z` is set in the cell “c0”.")


def test_a_semicolon_hides_a_value_and_what_the_page_lacks_is_named():
    cells = page("1", "1;", "%pip install x  # aside", "input()  # aside", "def f(:")
    shown, hidden, pip, asking, broken = play([(cells, None)])[0].values()
    assert (len(shown["outputs"]), len(hidden["outputs"])) == (1, 0)
    assert all("no shell, pip or input()" in result["error"] for result in (pip, asking))
    assert "SyntaxError" in broken["error"]


def test_a_hidden_check_leaves_words_and_a_readers_assert_is_an_error():
    checks = "assert n == 2, 'n is two'\nassert {}[n], 'n is known'\nprint('on')  # hidden"
    (answer,) = play([(page("n = 1", checks, "assert n == 2"), None)])
    assert (answer["c1"]["failed"], printed(answer["c1"])) == (["n is two", "n is known"], "on\n")
    assert "AssertionError" in answer["c2"]["error"]


def test_an_error_names_the_other_cell_that_it_passed_through():
    (answer,) = play([(page("def half(n):\n    return n / 0", "half(1)"), 1)])
    assert answer["c1"]["error"].splitlines()[:2] == [
        "line 1: half(1)",
        "line 2 of the cell “c0”: return n / 0",
    ]
