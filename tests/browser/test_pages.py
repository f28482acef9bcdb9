"""The report and the run, as a person meets them in a browser."""

import json
import re
from collections import Counter

import pytest
from playwright.sync_api import expect

READ_PLAYER = """player => {
    const rows = [...player.querySelectorAll(".tape tr")].map(row => [...row.cells].map(cell => cell.textContent));
    const [positions, ...tracks] = rows;
    const byPosition = row => Object.fromEntries(row.slice(1).map((text, at) => [positions[at + 1], text]));
    const fields = [...player.querySelectorAll(".fields dt")];
    return {
        counter: player.querySelector("output").textContent,
        phase: player.querySelector(".phase").textContent,
        fields: fields.map(name => `${name.textContent}: ${name.nextSibling.textContent}`).join(", "),
        head: player.querySelector(".positions .head").textContent,
        tracks: Object.fromEntries(tracks.map(row => [row[0], byPosition(row)])),
    };
}"""


def shown(page):
    """What the first player shows."""
    now = page.locator(".player").first.evaluate(READ_PLAYER)
    now["step"] = int(now["counter"].split()[1].replace(",", ""))
    now["state"] = f"{now['phase']} ({now['fields']})" if now["fields"] else now["phase"]
    now["visits"] = now["tracks"].pop("visits")
    return now


def skip_to(page, phase):
    for _ in range(10):
        if shown(page)["phase"] != phase:
            page.get_by_role("button", name="Next phase").first.click()
    assert shown(page)["phase"] == phase


def traced(text):
    """The paragraph that `--trace` prints for each configuration."""
    return re.split(r"^after [\d,]+ steps?, in state ", text.split("\nword ")[0], flags=re.MULTILINE)[1:]


def configuration(paragraph):
    """What a paragraph of a trace says. A wide tape is in several blocks of columns."""
    state, tape = paragraph.split("\n  cell ", 1)
    tracks = {}
    for line in f"  cell {tape}".splitlines():
        if line.startswith("  cell "):
            starts = {match.start(): match.group() for match in re.finditer(r"-?\d+", line)}
            spans = list(zip(starts, [*list(starts)[1:], None], strict=True))
        elif line.strip() and not line.startswith(("  halts", "  the trace stops")):
            cells = {starts[start]: line[start:end].strip() for start, end in spans}
            tracks.setdefault(line[: spans[0][0]].strip(), {}).update(cells)
    marks = tracks.pop("head")
    (head,) = (position for position, mark in marks.items() if mark)
    return {"state": " ".join(state.split()), "head": head, "tracks": tracks, "cells": list(marks)}


def assert_same(now, printed):
    def filled(tracks):
        return {(name, at): cells[at] for name, cells in tracks.items() for at in printed["cells"] if cells.get(at)}

    assert (now["state"], now["head"]) == (printed["state"], printed["head"])
    assert filled(now["tracks"]) == filled(printed["tracks"])


@pytest.mark.parametrize(
    "arguments",
    [
        "a-before-each-b.att -c 2nfa-wrdtm ab",
        "ends-in-ab.jff -c 2nfa-wrdhm-long-lean abababaab",
        "ends-in-ab.jff -c 1nfa-wrdhm-long bab",
        "ends-in-ab.jff -c 1nfa-dhm bab",
        "--machine even-length-machine.json aaaa",
    ],
)
def test_stepping_shows_the_tape_that_the_trace_prints(hennie, visit, arguments):
    trace = traced(hennie("run", *arguments.split(), "--trace", "--trace-steps", "250", "--html", "run.html"))
    page, visits = visit("run.html"), Counter()
    assert len(trace) > 4
    for step, printed in enumerate(map(configuration, trace)):
        now = shown(page)
        assert now["step"] == step
        assert_same(now, printed)
        assert +Counter({at: int(count) for at, count in now["visits"].items()}) == visits
        visits[printed["head"]] += 1
        page.keyboard.press("ArrowRight")


def test_a_long_run_keeps_its_start_and_its_true_end(hennie, visit):
    arguments = ["run", "ends-in-ab.jff", "-c", "1nfa-wrdhm-long", "ab" * 3_000]
    trace = traced(hennie(*arguments, "--trace", "--trace-steps", "200000", "--html", "run.html"))
    page = visit("run.html")
    expect(page.locator(".kept")).to_contain_text("only the first 50,000 and the last 50,000 of")
    last = len(trace) - 1
    for frame, step in [(31_000, 31_000), (50_000, 50_000), (50_001, last - 50_000), (100_001, last)]:
        page.get_by_role("slider").fill(str(frame))
        assert shown(page)["step"] == step
        assert_same(shown(page), configuration(trace[step]))


def test_keys_and_buttons_do_the_same(hennie, visit):
    trace = traced(hennie("run", "ends-in-ab.jff", "-c", "2nfa-wrdtm", "ab", "--trace", "--html", "run.html"))
    phases = [printed["state"].split(" (")[0] for printed in map(configuration, trace)]
    starts = [step for step in range(1, len(phases)) if phases[step] != phases[step - 1]]
    moves = [
        ("n", "Next phase", starts[0]),
        ("n", "Next phase", starts[1]),
        ("n", "Next phase", starts[2]),
        ("ArrowRight", "Step ›", starts[2] + 1),
        ("p", "Previous phase", starts[2]),
        ("p", "Previous phase", starts[1]),
        ("ArrowLeft", "‹ Back", starts[1] - 1),
    ]
    by_keys, by_buttons = visit("run.html"), visit("run.html")
    for key, button, step in moves:
        by_keys.keyboard.press(key)
        by_buttons.get_by_role("button", name=button).click()
        assert shown(by_keys)["step"] == shown(by_buttons)["step"] == step
    for key, step in [("End", len(trace) - 1), ("ArrowRight", len(trace) - 1), ("Home", 0), ("ArrowLeft", 0)]:
        by_keys.keyboard.press(key)
        assert shown(by_keys)["step"] == step


def test_it_plays_pauses_and_stops_at_the_end(hennie, visit):
    hennie("run", "ends-in-ab.jff", "-c", "2nfa-wrdtm", "ab", "--html", "run.html")
    page = visit("run.html")
    # The page's clock stands still from here on, and moves only when the test says so.
    page.clock.install(time=0)
    page.clock.pause_at(86_400)
    page.keyboard.press("Space")
    page.clock.run_for(1_000)
    page.keyboard.press("Space")
    paused = shown(page)["step"]
    page.clock.run_for(1_000)
    assert shown(page)["step"] == paused > 0
    page.get_by_label("Speed").select_option("300")
    page.get_by_role("button", name="Play").click()
    page.clock.fast_forward(600_000)
    expect(page.locator(".phase")).to_have_text("accept")
    expect(page.locator(".primary")).to_have_text("Play")


def test_the_tables_are_named_on_the_tape(hennie, visit):
    hennie("run", "ends-in-ab.jff", "-c", "2nfa-wrdtm", "ab", "--html", "run.html")
    page = visit("run.html")
    skip_to(page, "write the new τ")

    def bits(region):
        return "".join(page.locator(f'[data-region="{region}"]').all_text_contents())

    # The only move on ⊢ is that of the initial state, which is the first, into itself.
    assert (bits("γ"), bits("τ"), bits("Z")) == ("100", "100000000", "100")
    assert page.locator(".drawing .marked").get_attribute("data-state") == "wait"


def test_in_a_report_each_counterexample_has_its_own_player(hennie, visit):
    options = ["-c", "1nfa-dhm-as-printed", "-c", "tape-fold-untagged", "-c", "1nfa-dhm", "--automata", "60"]
    report = json.loads(hennie("verify", *options, "--seed", "1", "--html", "report.html", "--json", status=1))
    page = visit("report.html")
    players = page.locator(".counterexample .player")
    assert players.count() == sum(len(own["counterexamples"]) for own in report["constructions"]) > 1
    players.last.focus()
    page.keyboard.press("ArrowRight")
    assert [text.split()[1] for text in players.locator("output").all_text_contents()][-2:] == ["0", "1"]
    for own, row in zip(report["constructions"], page.locator(".evidence tbody tr").all(), strict=True):
        cells = row.locator("[data-status]").all()
        grid = {cell.get_attribute("data-property"): cell.get_attribute("data-status") for cell in cells}
        statuses = {name: evidence["status"] for name, evidence in own["evidence"].items()}
        assert {name: grid.get(name, "not-claimed") for name in statuses} == statuses


def test_names_with_markup_stay_text(hennie, visit, tmp_path):
    p, q = "</pre><img src=x onerror=alert(1)>", "\"'><b>&amp; 状態"
    a = "</script><script>alert(1)</script>"
    automaton = {"kind": "1nfa", "alphabet": [a], "states": [p, q], "initial": p, "final": [q]}
    automaton["transitions"] = [[p, a, p], [q, a, p], [q, a, q]]
    file = "<i>.json"
    (tmp_path / file).write_text(json.dumps(automaton))
    hennie("verify", file, "-c", "1nfa-undirected", "--attempts", "0", "--html", "report.html", status=1)
    hennie("run", file, "-c", "2nfa-wrdtm", a, "--html", "run.html")
    for page in [visit("report.html"), visit("run.html")]:
        assert shown(page)["tracks"]["input"]["1"] == a
        assert [state.get_attribute("data-state") for state in page.locator("[data-state]").all()] == [p, q]
        skip_to(page, "find Z")
        assert a in shown(page)["fields"] and p in shown(page)["fields"]
        assert page.locator("script").count() == 1
        assert page.locator("img, i, .player b").count() == 0
    expect(visit("report.html").locator(".origin dd").nth(1)).to_have_text(file)


def test_no_other_script_can_run(hennie, visit, tmp_path):
    hennie("run", "ends-in-ab.jff", "-c", "1nfa-dhm", "ab", "--html", "run.html")
    page = tmp_path / "run.html"
    page.write_bytes(page.read_bytes().replace(b"<main>", b"<main><script>document.title = 'ran'</script>"))
    assert visit("run.html").title() != "ran"
    assert "Content Security Policy" in visit.troubles.pop()


@pytest.mark.parametrize("name", ["report.html", "run.html", "replay.html"])
def test_a_page_fits_a_phone_and_follows_the_dark_setting(hennie, visit, name):
    hennie("verify", "-c", "1nfa-undirected", "--seed", "1", "--fail-fast", "--html", "report.html", status=1)
    hennie("run", "second-from-the-end.json", "-c", "2nfa-wrdtm", "abab", "--html", "run.html")
    hennie("replay", "counterexamples", "--html", "replay.html")
    brightness = {}
    for scheme in ["light", "dark"]:
        page = visit(name, viewport={"width": 360, "height": 740}, color_scheme=scheme)
        if name != "run.html":
            expect(page.locator(".counterexample dt", has_text="observed")).to_be_in_viewport(ratio=1)
        # Stepping needs no scrolling.
        page.locator(".buttons").evaluate("buttons => buttons.scrollIntoView()")
        for part in [*page.get_by_role("button").all(), page.locator(".positions .head")]:
            expect(part).to_be_in_viewport(ratio=0.9)
        page.get_by_role("slider").fill("40")
        assert page.evaluate("document.documentElement.scrollWidth") == 360
        head = page.locator(".positions .head").bounding_box()
        assert 0 < head["x"] < 360 - head["width"]
        colour = page.evaluate("getComputedStyle(document.body).backgroundColor")
        brightness[scheme] = sum(map(int, re.findall(r"\d+", colour)))
    assert brightness["dark"] < 200 and brightness["light"] > 600


@pytest.mark.parametrize("width", [360, 800, 1200, 1920])
def test_the_evidence_and_the_file_names_are_whole_at_any_width(hennie, visit, width):
    hennie("verify", "-c", "2nfa-wrdhm-long-lean", "--automata", "2", "--seed", "1", "--html", "report.html")
    page = visit("report.html", viewport={"width": width, "height": 900})
    assert page.locator(".evidence").evaluate("table => table.scrollWidth <= table.parentElement.clientWidth")
    hennie("prove", "ends-in-ab.jff", "--against", "even-length.jff", "go-on.att", "--html", "class.html", status=1)
    page = visit("class.html", viewport={"width": width, "height": 900})
    assert all(name.evaluate("name => name.getClientRects().length") == 1 for name in page.locator("th code").all())
