"""No number stands in a page's prose without a source that gives it."""

import re

import pytest

from capelin_lib.papers.paths import CHAPTERS, ROOT, page_name, pages
from tests.book.prose import faults, markdown_of
from tests.book.sources import Sources
from tests.book.typed import typed

REFERENCES = re.findall(r"@\w+\{(\w+),", (CHAPTERS / "references.bib").read_text("utf-8"))
PROSE = [*pages(), CHAPTERS / "index.md", CHAPTERS / "reference" / "glossary.md"]
MODEL = Sources(CHAPTERS / "scam_2j3k" / "model.py")


@pytest.mark.parametrize("path", PROSE, ids=page_name)
def test_each_typed_number_is_the_one_that_its_source_gives(path):
    found = faults(markdown_of(path), Sources(path), REFERENCES)
    lines = [f"{path.relative_to(ROOT).as_posix()}:{line}: {fault}" for line, fault in found]
    if lines:
        pytest.fail("\n".join(lines), pytrace=False)


def edited(checkout, name, old, new):
    checkout.edit(f"chapters/{name}", old, new)
    path = checkout.path / "chapters" / name
    (line,) = (n for n, text in enumerate(path.read_text("utf-8").splitlines(), 1) if new in text)
    return line, faults(markdown_of(path), Sources(path), REFERENCES)


@pytest.mark.parametrize(
    ("name", "right", "wrong", "said"),
    [
        ("vpa/findings.py", "correlation of 0.86", "correlation of 0.68", "has 0.68, but `stated("),
        ("beyond/forecast.py", "advice was 196", "advice was 169", "has 169, but `code("),
        ("scam_2j3k/model.py", "SM), 1.94", "SM), 1.49", "but `spawning_mortality` is 1.94"),
        ("scam_2j3k/model.py", "$F = 0.213$", "$F = 0.231$", "has 0.231"),
        ("xsa/method.py", "than {glue:text}`close`", "than 10%", "10% has no source. Compute it"),
        ("index.md", "30% to 55%", "30% to 65%", "has 65%"),
        ("scam_2j3k/index.py", "Document 79/II/32", "Document 79/II/23", "has 23, but `79/II/32 q"),
        ("index.md", "the 29 surveys", "the 92 surveys", "has 92"),
        ("capsex/survey.py", "over the 18 periods", "over the 81 periods", "has 81"),
    ],
)
def test_a_wrong_number_is_refused_at_its_line(checkout, name, right, wrong, said):
    line, [(where, fault)] = edited(checkout, name, right, wrong)
    assert where == line
    assert said in fault


@pytest.mark.parametrize(
    ("name", "right", "wrong", "said"),
    [
        ("beyond/forecast.py", "COD_CV = 0.2, 0.3", "COD_CV = 0.2, 0.25", "`COD_CV` is 0.25"),
        ("maturation/index.py", "Three cells of the", "Nine cells of the", "is 3, and the para"),
        ("capsex/estimation.py", "sets=20", "sets=50", '`code("sets=#")` is 50'),
    ],
)
def test_a_changed_setting_or_count_leaves_its_source_unmatched(checkout, name, right, wrong, said):
    _, [(_, fault)] = edited(checkout, name, right, wrong)
    assert said in fault


@pytest.mark.parametrize(
    "prose",
    [
        "From 1972 to 1978, in 2015-16 and in the 1970s.",
        "At ages 2, 3 and 5+, in the 0-group, and at age 10.",
        "Tables 10a to 12 and Figure 3 of SCAM 1 and 2, in Div. 2J3K on 1 January.",
        "$N_2 = N_3 e^{-2M/3}$ and $$ s = e^{-12M} $$",
        "**2. Doubt it.** Change `1.94` to `0`, and [see](page2.ipynb#table-09) {glue:text}`at_3`.",
        "A share lies between 0 and 1, and one of the two models is a tenth as long.",
        "On June 15 or 2023-10-15, in 1984/85, 1972–78 or 1898, at ages 3–5.",
        "Step 2 of Fig. 3 and table 4 on page 12,[^2] at https://example.org/7, in `np.log(2)`.",
    ],
)
def test_years_ages_names_formulas_and_code_need_nothing(prose):
    assert faults(prose, MODEL, REFERENCES) == []


@pytest.mark.parametrize(
    ("prose", "values"),
    [
        ("At age 3, 90% are mature, and at age 4, 12 are not.", [90, 12]),
        ("At age 3 and 20 billion, Table 4's 88.53 and Table 5 to 2.5.", [20, 88.53, 2.5]),
        ("In 1978, 2000 runs gave 1990 tonnes, or 1,990, or 1975.5.", [2000, 1990, 1990, 1975.5]),
        ("From -0.2 to 3-4, .75, 1% or 1 Mt.", [-0.2, 3, 4, 0.75, 1, 1]),
        (r"$t_e = 10$, $r \approx 5$, $40\%$ and $$ e^{0.104 T} $$", [10, 5, 40, 0.104]),
        (r"$N = 4{,}000$, $B = 200\,\text{kt}$, $n \leq 20$, $p = 2/3$", [4000, 200, 20, 2, 3]),
        (r"$$ n = 20 $$ and {math}`F = 0.68`, or `0.86`, or –0.3", [20, 0.68, 0.86, -0.3]),
        ("It is sixfold, twenty-five percent, or one million tonnes.", [6, 25, 1]),
        (":alt: 2000 simulations gave 1950 tons", [2000, 1950]),
        ("```{note}\nIt is 7.\n```", [7]),
    ],
)
def test_any_other_number_needs_a_source(prose, values):
    assert [number.value for number in typed(prose)] == values


@pytest.mark.parametrize("prose", ["30%", "30 per cent", r"$30\,\%$", "0.30", "Two of 0.3"])
def test_a_number_may_be_written_in_several_ways(prose):
    assert faults(f"{prose} <!-- numbers: m -->", MODEL, REFERENCES) == []


@pytest.mark.parametrize(
    ("prose", "sources", "said"),
    [
        ("1.94, then 0.3", "m; spawning_mortality", "the text has 1.94, but `m` is 0.3"),
        ("0.3, and 0.3 again", "m", "0.3 has no source"),
        ("1.9", "spawning_mortality", "round and scale the source"),
        ("0.3%", "m", "the text has 0.3%"),
        ("0.3", "m; spawning_mortality", "the paragraph does not have that"),
        ("1, 0.6, 0.9 and 1", "maturity", "`maturity` is 0"),
        ("0.86", "0.86", "a second copy"),
        ("0.86", "round(0.86, 2)", "a second copy"),
        ("0.86", "0.86 quoted from nobody", "references.bib has no nobody"),
        ("0.86", "correlation", "sets correlation"),
        ("0.86", 'code("correlation = #")', "0 different matches"),
        ("0.86", 'code("= #")', "different matches"),
    ],
)
def test_a_source_that_does_not_give_the_number_is_refused(prose, sources, said):
    found = faults(f"{prose}\n<!-- numbers: {sources} -->", MODEL, REFERENCES)
    assert said in found[0][1]


def test_no_reader_gets_the_comments(site):
    published = [*site.glob("chapters/**/*.html"), *site.glob("_sources/chapters/**/*.*")]
    assert len(published) > 2 * len(pages())
    assert [
        path.name for path in published if "<!-- numbers: stated(" in path.read_text("utf-8")
    ] == []


def test_the_manuals_example_keeps_its_comment(soups):
    assert "<!-- numbers: m;" in soups["chapters/reference/adding_a_paper.html"].text
