"""What the lecturer's page promises of the pages on its routes."""

import re

import pytest

from capelin_lib.book.execution import code_cells, read
from capelin_lib.book.live.cells import EXERCISE_TAG, tags
from capelin_lib.papers.paths import CHAPTERS, page_name, pages

CHAPTERS_TAUGHT = ["scam_2j3k", "maturation", "scam_3no", "vpa", "capsex", "xsa"]
COURSE = [page for page in pages() if page.parent.name in ["start", "course", *CHAPTERS_TAUGHT]]
LECTURERS = CHAPTERS / "course" / "lecturers.md"
HEADER = re.compile(r"\*\*Goal:\*\* .+ \*\*Needs:\*\* .+ \*\*Time:\*\* about (\d+) minutes\.")


def minutes(page):
    quoted = re.findall(r"(?m)^> (.*)", read(page).cells[0].source)
    header = HEADER.fullmatch(" ".join(quoted))
    return header and int(header[1])


def exercises(page):
    return sum(EXERCISE_TAG in tags(cell) for cell in code_cells(read(page)))


def linked(pattern):
    for *rest, link in re.findall(pattern, LECTURERS.read_text("utf-8")):
        yield *rest, (LECTURERS.parent / f"{link}.py").resolve()


@pytest.mark.parametrize("page", COURSE, ids=page_name)
def test_each_page_starts_with_its_goal_needs_and_time(page):
    assert minutes(page)


def test_the_short_route_gives_each_pages_own_time_and_takes_about_two_hours():
    route = list(linked(r"(?m)^\| (\d+) \| \[.*?\]\((\S+?)\.ipynb\)"))
    times = [int(time) for time, _ in route]
    assert times == [minutes(page) for _, page in route]
    assert 110 <= sum(times) <= 130


def test_the_routes_list_every_page_with_an_exercise():
    listed = {page for _, page in linked(r"(\]\()(\S+?)\.ipynb#exercises?\)")}
    assert listed == {page for page in COURSE if exercises(page)}


@pytest.mark.parametrize("chapter", CHAPTERS_TAUGHT)
def test_each_chapter_has_at_least_two_exercises(chapter):
    assert sum(exercises(page) for page in COURSE if page.parent.name == chapter) >= 2
