"""What a reader must be able to see on a page, on a desktop and on a phone."""

import json
from itertools import combinations

import pytest
from playwright.sync_api import expect

SIX_STATES = [f"the remainder is {number}" for number in ["zero", "one", "two", "three", "four", "five"]]
LONG_NAME = "Surname_Forename_12345678_submission_file_homework_3_final_version_2.jff"


@pytest.fixture(params=[1280, 360])
def read(request, visit):
    """Opens a page in a window of each width. No page may be wider than its window."""

    def open_page(name):
        page = visit(name, viewport={"width": request.param, "height": 740})
        assert page.evaluate("document.documentElement.scrollWidth") == request.param
        return page

    return open_page


def write_automaton(path, kind, states, final, transitions):
    alphabet = sorted({symbol for _, symbol, *_ in transitions} - {"⊢", "⊣"})
    automaton = {"kind": kind, "alphabet": alphabet, "states": states, "initial": states[0], "final": final}
    path.write_text(json.dumps({**automaton, "transitions": transitions}))


def overlap(first, second):
    def on(axis, size):
        return min(first[axis] + first[size], second[axis] + second[size]) - max(first[axis], second[axis]) > 1

    return on("x", "width") and on("y", "height")


def test_a_claim_is_drawn_up_to_where_it_breaks(hennie, read):
    claims = ["--claim", "states <= 5000*n", "--claim", "visits <= 3*n^2"]
    hennie("bounds", "-c", "theorem5", "--max-states", "6", *claims, "--html", "bounds.html", status=1)
    page = read("bounds.html")
    expect(page.locator(".origin")).to_contain_text("hennie bounds -c theorem5")
    visits, states, symbols = page.locator(".plot").all()
    expect(visits).to_contain_text("visits <= 3*n^2, broken at n = 2")
    expect(states).to_contain_text("states <= 5000*n, outgrown at n = 53")
    assert [plot.locator(".excess").count() for plot in [visits, states, symbols]] == [1, 1, 0]

    # The visits are over the claim and under the construction's own bound. Greater amounts have a lower y.
    def last_y(line):
        return float(visits.locator(f"polyline.{line}").get_attribute("points").split()[-1].split(",")[1])

    assert last_y("declared") < float(visits.locator("circle.measured").last.get_attribute("cy")) < last_y("claimed")


def test_a_refuted_construction_takes_the_blame(hennie, read):
    hennie("prove", "ends-in-ab.jff", "-c", "1nfa-dhm-as-printed", "--html", "prove.html", status=1)
    page = read("prove.html")
    expect(page.locator("h1")).to_have_text("refuted: 1nfa-dhm-as-printed fails agreement")
    assert not any("ends-in-ab" in title for title in page.locator("h2, th").all_text_contents())


def test_a_short_word_has_its_note_beside_the_verdict(hennie, read):
    hennie("run", "ends-in-ab.jff", "-c", "theorem2", "abab", "--html", "run.html")
    expect(read("run.html").locator(".notice", has_text="only from length 9 on")).to_be_in_viewport(ratio=1)


@pytest.mark.parametrize("construction", ["theorem1", "theorem2", "2nfa-wrdhm-long-lean", "theorem5"])
def test_gamma_is_the_set_of_states_after_each_letter(hennie, read, construction):
    """Theorems 2 and 5 keep γ partly on folded cells, and Theorem 2 also beyond its crease."""
    word = "abaabbaba"
    hennie("run", "ends-in-ab.jff", "-c", construction, word, "--html", "run.html")
    page = read("run.html")
    sets = page.evaluate(
        """() => {
            const slider = document.querySelector("input"), sets = [];
            for (let frame = 0; frame <= slider.max; frame += 3) {
                slider.value = frame;
                slider.dispatchEvent(new Event("input"));
                const set = document.querySelector(".gamma")?.textContent;
                if (set && set !== sets.at(-1)) sets.push(set);
            }
            return sets;
        }"""
    )
    expected = []
    for length in range(1, len(word) + 1):
        prefix = word[:length]
        members = "wait" + (", seen a" if prefix.endswith("a") else ", done" if prefix.endswith("ab") else "")
        if expected[-1:] != [f"γ = {{{members}}}"]:
            expected.append(f"γ = {{{members}}}")
    # The tables of no letters may come first, and those after ⊣ last.
    start = sets.index(expected[0])
    assert start <= 1 and sets[start : start + len(expected)] == expected


def test_each_bit_names_its_states_and_tau_is_a_table(hennie, read):
    hennie("run", "ends-in-ab.jff", "-c", "theorem1", "ab", "--html", "run.html")
    page = read("run.html")
    while page.locator(".phase").text_content() != "read a letter" or page.locator(".gamma").count() == 0:
        page.keyboard.press("n")
    cells = page.locator('.tape [data-region="γ"], .tape [data-region="τ"]').all()
    set_bits = [cell.get_attribute("title") for cell in cells if cell.text_content() == "1"]
    assert set_bits == ["wait in γ", "seen a in γ", "wait → wait in τ", "wait → seen a in τ"]
    assert "seen a" in cells[1].evaluate("cell => getComputedStyle(cell, '::after').content")
    assert page.locator(".tau tr").nth(1).locator("th, td").all_text_contents() == ["wait", "1", "1", "·"]


@pytest.mark.parametrize(("word", "verdict"), [("bab", "accepts"), ("aba", "rejects")])
@pytest.mark.parametrize("construction", ["theorem1", "theorem5"])
def test_the_last_step_has_the_verdict_in_view_and_keeps_gamma(hennie, read, construction, word, verdict):
    hennie("run", "ends-in-ab.jff", "-c", construction, word, "--html", "run.html")
    page = read("run.html")
    expect(page.locator(".status")).to_be_empty()
    page.keyboard.press("End")
    expect(page.locator(".status")).to_contain_text(f"The machine {verdict} after")
    expect(page.locator(".status")).to_be_in_viewport(ratio=1)
    assert ("done" in page.locator(".gamma").text_content()) == (verdict == "accepts")
    assert page.locator('.tape [data-region="γ"]').count() == 3


@pytest.mark.parametrize(
    ("arguments", "tracks"),
    [
        ("ends-in-ab.jff -c theorem1 ab", ["γ τ", "Z, new"]),
        ("ends-in-ab.jff -c theorem5 bab", ["fold L …, fold R …", "γ 0, γ 1"]),
        ("ends-in-ab.jff -c section5 ab", ["stack"]),
        ("--machine even-length-machine.json aa", ["work"]),
    ],
)
def test_each_machine_explains_its_own_tracks(hennie, read, arguments, tracks):
    hennie("run", *arguments.split(), "--html", "run.html")
    assert read("run.html").locator(".tracks dt").all_text_contents() == ["input", *tracks, "visits"]


def test_the_gap_in_a_long_run_is_marked(hennie, read):
    hennie("run", "ends-in-ab.jff", "-c", "theorem5", "ab" * 3_000, "--html", "run.html")
    page = read("run.html")
    left_out = f"{int(page.locator('.player').get_attribute('data-steps')) - 100_000:,} steps are left out"
    expect(page.locator(".gap")).to_have_text(left_out)
    expect(page.locator(".gap")).to_be_visible()
    page.get_by_role("slider").fill("49990")
    page.get_by_role("button", name="Play").click()
    expect(page.locator(".status")).to_have_text(f"After this step, {left_out}.")
    expect(page.locator(".primary")).to_have_text("Play")
    page.keyboard.press("ArrowRight")
    expect(page.locator(".status")).to_have_text(f"Before this step, {left_out}.")


@pytest.mark.parametrize("name", ["run.html", "prove.html"])
def test_the_keys_work_after_a_click_on_a_button(hennie, read, name):
    hennie("run", "ends-in-ab.jff", "-c", "theorem1", "ab", "--html", "run.html")
    hennie("prove", "ends-in-ab.jff", "-c", "1nfa-dhm-as-printed", "--html", "prove.html", status=1)
    page = read(name)
    page.clock.install(time=0)
    page.clock.pause_at(86_400)
    page.get_by_role("button", name="Step ›").click()
    page.keyboard.press("ArrowRight")
    page.keyboard.press("Space")
    expect(page.locator(".primary")).to_have_text("Pause")
    expect(page.locator("output")).to_contain_text("step 2 of")


def test_a_graded_class_shows_each_answer_as_it_was_written(hennie, read, tmp_path):
    (tmp_path / LONG_NAME).write_text("<structure><type>re</type><expression>(a+b)*ab+λ</expression></structure>")
    moves = [["go", "⊢", "go", "R"], ["go", "a", "go", "R"], ["go", "b", "back", "L"], ["back", "a", "go", "R"]]
    write_automaton(tmp_path / "loops.json", "2nfa", ["go", "back"], ["go"], moves)
    hennie("prove", "ends-in-ab.jff", "--against", LONG_NAME, "loops.json", "--html", "class.html", status=1)
    page = read("class.html")

    assert page.locator(".outcome").count() == 2
    for verdict in page.locator(".outcome").all():
        expect(verdict).to_be_in_viewport(ratio=0.99)

    expression, looping = page.locator(".counterexample").all()
    assert expression.locator("figcaption").all_text_contents() == ["The solution", "The answer"]
    expect(expression.locator(".expression")).to_have_text("(a+b)*ab+λ")
    assert expression.locator(".drawing").count() == 1
    assert looping.locator(".emphasized").count() == 2
    expect(looping.get_by_text("go@2 back@1 go@2")).to_be_visible()


def test_each_verdict_of_a_search_is_in_view(hennie, read):
    too_few_steps = ["--automata", "1", "--max-steps", "2", "--seed", "1"]
    hennie("verify", "-c", "2nfa-wrdhm-long-lean", *too_few_steps, "--html", "report.html", status=3)
    expect(read("report.html").locator(".outcome")).to_be_in_viewport(ratio=0.99)


def test_a_drawing_keeps_its_labels_apart_and_its_names_distinct(hennie, read, tmp_path):
    moves = [
        [state, letter, SIX_STATES[(index + step) % 6]]
        for index, state in enumerate(SIX_STATES)
        for letter, step in [("a", 1), ("b", 3), ("c", 2)]
    ]
    write_automaton(tmp_path / "six.json", "1nfa", SIX_STATES, SIX_STATES[:1], moves)
    hennie("run", "six.json", "-c", "theorem5", "abcabc", "--html", "run.html")
    drawing = read("run.html").locator(".drawing")

    boxes = [part.bounding_box() for part in drawing.locator(".label, g").all()]
    assert len(boxes) == len(moves) + 6
    assert not any(overlap(first, second) for first, second in combinations(boxes, 2))
    short_names = drawing.locator("g text").all_text_contents()
    key = [f"{short}: {name}" for short, name in zip(short_names, SIX_STATES, strict=True)]
    assert len(set(short_names)) == 6 and drawing.locator(".key tspan").all_text_contents() == key
