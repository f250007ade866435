import json
import re
import shutil
import subprocess
import sys
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote

import h5py
import numpy as np
import pandas as pd
import pytest
from harness import (
    EXAMPLES,
    PAPER_PROBLEMS,
    PATIENCE,
    PROBLEMS,
    ROOT,
    atta,
    solve,
    write,
    write_input,
    write_network,
)
from matplotlib.path import Path as Outline
from networks import random_network, tables, two_depots

from atta import Plan, ResultError, Solve, Sweep, load
from atta.__main__ import main
from atta.report.maps import Frame, coasts


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.sections, self.links, self.texts, self.rows, self.figures = [], [], {}, {}, {}
        self.feed(Path(path).read_text())

    def handle_starttag(self, tag, attrs):
        self.links += [value for name, value in attrs if name.endswith(("href", "src"))]
        if tag == "section":
            self.sections.append(dict(attrs)["id"])
        elif tag == "figure":
            self.figures[self.sections[-1]] = dict(attrs)
        elif tag == "tr" and "summary" not in self.texts:
            self.rows.setdefault(self.sections[-1], []).append([])
        elif tag in ("th", "td") and "summary" not in self.texts:
            self.rows[self.sections[-1]][-1].append("")

    def handle_data(self, data):
        self.texts.setdefault(self.lasttag, []).append(data)
        if self.lasttag in ("th", "td") and "summary" not in self.texts and data != "\n":
            self.rows[self.sections[-1]][-1][-1] += data

    def table(self, section):
        headings, *rows = self.rows[section]
        return pd.DataFrame(rows, columns=headings)

    def numbers(self, section, column):
        return [float(text.replace(",", "")) for text in self.table(section)[column] if text != "–"]


@pytest.fixture
def report(monkeypatch):
    def run(path, *options, status=0):
        monkeypatch.setattr(sys, "argv", ["atta-report", str(path), "--out", "page.html", *options])
        assert main() == status
        return Page("page.html") if status == 0 else None

    return run


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("problem", PROBLEMS)
def test_each_example_loads_and_gets_a_self_contained_page(report, problem):
    result = solve(
        EXAMPLES / problem, "--iterations", 5, "--exchange-every", 1, "--out", "run.h5", ranks=2
    )
    run = load("run.h5")
    assert (
        run.summary["cost"]
        == result["cost"]
        == pytest.approx(run.solutions[0]["cost_parts"].cost.sum())
    )
    assert set(run.traces.colony) == {0, 1}
    page = report("run.h5", "--png", "figures")
    assert {"solution", "cost-parts", "convergence"} <= set(page.sections)
    assert page.sections[-1] == "convergence"
    assert page.texts["dt"][0] == "cost" and "none" not in page.texts["dd"]
    assert float(page.texts["dd"][0].replace(",", "")) == pytest.approx(result["cost"], abs=0.5)
    assert all(link.startswith(("#", "data:")) for link in page.links)
    assert Path("figures/solution.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", ["split", "transport"])
def test_networks_with_rules_get_a_page(report, kind):
    for seed in range(3):
        solve(random_network(kind, seed), "--iterations", 3, "--out", "run.h5")
        page, run = report("run.h5"), load("run.h5")
        assert page.figures["solution"]["class"] == "map"
        # The costs to serve leave out only penalties and idle sites.
        idle = run.solutions[0]["open_sites"].query("load == 0").fixed_cost.sum()
        unmet = run.solutions[0].get("unmet", pd.DataFrame({"cost": []})).cost.sum()
        for section in ("loads", "customers"):
            served = sum(page.numbers(section, "cost to serve"))
            assert served + idle + unmet == pytest.approx(run.summary["cost"], abs=0.2)


def test_a_page_opens_with_the_decision_and_the_saving(report):
    tables(
        "location",
        facilities="name,x,y,fixed_cost,capacity A,0,0,600,40 B,4000,0,900,",
        customers="name,x,y,demand a,300,400,10 b,0,100,20",
    )
    solve("net", "--baseline", write("today.csv", "customer,facility\na,B\nb,A"), "--out", "run.h5")
    page = report("run.h5")
    assert page.texts["h1"] == ["Open 1 of 2 sites"]
    saving = 900 + 10 * (np.hypot(3700, 400) - 500)
    assert page.texts["dd"][0] == "7,600" and page.texts["dd"][1].startswith(f"{saving:,.2f} (")
    assert page.table("loads").iloc[0].tolist() == [
        "A",
        "2",
        "30",
        "40",
        "75.0%",
        "233.33",
        "600",
        "7,600",
        "253.33",
    ]
    assert page.numbers("customers", "cost to serve") == [5000 + 200, 2000 + 400]
    assert page.table("distances").iloc[1, 1] == "66.7%"
    assert page.table("moves").to_numpy().tolist() == [["a", "B", "A"]]
    assert {"A", "B (closes)"} <= set(page.texts["text"])
    # One site, and a search of one step, would each be a chart of one point.
    assert {"loads", "convergence"}.isdisjoint(page.figures)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("problem", ["tour", "transport", "purchasing"])
def test_other_problems_are_compared_with_a_baseline_too(report, problem):
    solve(EXAMPLES / problem, "--iterations", 1, "--tables", "today")
    change = "funds=0.2" if problem == "purchasing" else "transport_cost=0.1"
    solve(
        EXAMPLES / problem,
        "--iterations",
        1,
        "--scale",
        change,
        "--baseline",
        "today",
        "--out",
        "run.h5",
    )
    page = report("run.h5")
    assert page.numbers("baseline", "saving")[-1] == pytest.approx(
        load("run.h5").baseline.saving, abs=0.5
    )


def test_stock_policies_and_purchases_are_listed(report):
    result = solve(EXAMPLES / "inventory", "--iterations", 1, "--out", "run.h5")
    page = report("run.h5")
    sizes = sorted(site["order_size"] for site in result["solution"]["warehouses"])
    spans = np.subtract(page.numbers("policies", "S"), page.numbers("policies", "s"))
    assert sorted(spans) == pytest.approx(sizes, abs=0.02)
    result = solve(EXAMPLES / "purchasing", "--out", "run.h5")
    page = report("run.h5")
    goods = np.dot(page.numbers("purchases", "quantity"), page.numbers("purchases", "price"))
    assert goods == pytest.approx(result["cost_parts"]["goods"])
    assert sum(page.numbers("spend", "spend")) == pytest.approx(result["cost"])
    assert (
        page.numbers("spend", "funds")
        == pd.read_csv(EXAMPLES / "purchasing/orders.csv").funds.tolist()
    )


def test_coasts_put_cities_on_land_and_the_sea_off_it_across_the_date_line():
    tokyo, denver, pacific, lake_superior = (139.7, 35.8), (-105, 39.7), (-170, 30), (-87.5, 47.7)
    points = np.array([tokyo, denver, pacific, lake_superior])
    frame = Frame(points, is_geographic=True)
    placed = frame.place(points)
    assert list(placed[:, 0].argsort()) == [0, 2, 1, 3]
    shores = [Outline(shore) for shore in coasts.backdrop(frame).shores]
    assert [sum(shore.contains_point(point) for shore in shores) for point in placed] == [
        1,
        1,
        0,
        2,
    ]


def probed(probe):
    """What a browser makes of page.html, once the script has run."""
    page = write("probed.html", Path("page.html").read_text() + probe).resolve()
    offline = ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND"]
    words = ["--headless", "--no-sandbox", *offline, "--user-data-dir=profile", "--dump-dom"]
    dom = subprocess.run(
        ["chromium", *words, page.as_uri()], capture_output=True, text=True, timeout=PATIENCE
    ).stdout
    return unquote(dom)


def seasonal_network():
    write_input(
        "net",
        "network",
        sites="name,kind,x,y,make_capacity,holding_cost\nP,plant,0,0,25,\nD,depot,30,40,,1",
        customers="name,x,y\nnear,30,50\nfar,90,40",
        demand="customer,product,period,quantity\nnear,<b>tea,9,10\nfar,ice,10,40",
        supply="site,emissions\nP,2",
        lanes="from,to,cost_per_distance\nP,D,1\nD,customer,1",
        service="distance,share\n20,0.1",
    )
    solve("net", "--out", "run.h5")


@pytest.mark.filterwarnings("error")
def test_a_networks_page_follows_its_products_and_periods(report):
    seasonal_network()
    page = report("run.h5", "--png", "figures")
    assert page.texts["h1"] == ["Open 1 of 1 plant and 1 of 1 depot"]
    assert [text for text in page.texts["option"] if text.strip()] == [
        *("all", "<b>tea", "ice"),
        *("all", "9", "10"),
    ]
    # Each unit goes 50 to the depot. 15 of ice are made early, and wait there for a period.
    assert page.numbers("products", "cost to serve") == [40 * (50 + 60) + 15, 10 * (50 + 10)]
    assert list(page.table("utilisation").iloc[0]) == ["P", "made", *["100.0%"] * 4]
    assert page.table("service").reached[0] == "20.0%"
    assert {"stock.png", "emissions.png"} <= {path.name for path in Path("figures").iterdir()}


@pytest.mark.skipif(not shutil.which("chromium"), reason="no chromium")
def test_a_map_shows_the_flows_of_the_chosen_product_and_period(report):
    seasonal_network()
    report("run.h5")
    probe = """<script>
      const [product, period] = document.querySelectorAll(".choice select");
      const lanes = (chosen) => {
        [product.value, period.value] = chosen;
        product.dispatchEvent(new Event("change", {bubbles: true}));
        return document.querySelector(".chosen").children.length;
      };
      const choices = [["ice", "9"], ["all", "9"], ["<b>tea", "10"], ["ice", "all"]];
      document.documentElement.textContent = choices.map(lanes).join("|");
    </script>"""
    assert "1|2|0|2" in probed(probe)


@pytest.mark.skipif(not shutil.which("chromium"), reason="no chromium")
def test_a_map_zooms_and_explains_in_a_browser(report):
    name = "<img/src=x/onerror=alert(1)>'&amp;"
    tables("location", facilities=f"name,x,y {name},0,0", customers="name,x,y,demand a,900,600,7")
    solve("net", "--out", "run.h5")
    report("run.h5")
    probe = """<script>
      const svg = document.querySelector(".map svg"), box = svg.getBoundingClientRect();
      const [x, y] = JSON.parse(svg.parentNode.dataset.tips)[0].map((own) => own * box.width / 880);
      const at = {clientX: box.left + x, clientY: box.top + y};
      svg.dispatchEvent(new WheelEvent("wheel", {...at, deltaY: -240}));
      svg.dispatchEvent(new PointerEvent("pointermove", at));
      const tip = document.querySelector(".tip");
      document.documentElement.textContent = encodeURIComponent(
        [svg.viewBox.baseVal.width, tip.children.length, tip.textContent].join("|"));
    </script>"""
    assert f"440|0|{name}\nload 7, for 1 customer" in probed(probe)


def test_names_stay_text_in_the_page_and_the_figures(report):
    names = ["<script>alert(1)</script>", r"$\frac{$ & $x^2$", "_北京"]
    lanes = {(site, name): int(site != name) for site in names for name in names}
    write_network("net", dict.fromkeys(names, 1), dict.fromkeys(names, 900), lanes)
    solve("net", "--out", "run.h5")
    page = report("run.h5")
    assert Path("page.html").read_text().count("<script") == 1
    assert "alert" not in page.texts["script"][0]
    assert set(names) <= set(page.texts["td"]) & set(page.texts["text"])


def test_inputs_without_coordinates_or_solutions_get_a_page(report, matrix):
    solve(matrix, "--iterations", 1, "--out", "run.h5")
    assert load("run.h5").instance["matrix"].shape == (80, 80)
    assert "solution" in report("run.h5").sections
    write_network("net", {"A": 1}, {"x": 2000}, {("A", "x"): 1})
    atta("solve", "net", "--out", "run.h5", status=3)
    assert "fits no site" in report("run.h5").texts["p"][0]


@pytest.mark.filterwarnings("error")
def test_a_sweeps_page_pairs_the_algorithms(report):
    grid = 'algorithm = ["colony", "greedy-fixed"]\nscale.demand = [1, 1.3, 9]\niterations = [3]'
    write("s.toml", f'input = "{EXAMPLES / "location"}"\nseeds = 2\n[vary]\n{grid}')
    runs = json.loads(atta("sweep", "s.toml", "--out", "s.h5", "--json").stdout)["runs"]
    assert list(load("s.h5").runs["scale.demand"]) == [
        run["settings"]["scale.demand"] for run in runs
    ]
    page = report("s.h5")
    assert page.sections[0] == "designs"
    assert page.sections[-6:] == [
        "regret",
        "effect-1",
        "effect-2",
        "algorithms",
        "cases",
        "unsolved",
    ]
    losses = sum(b["cost"] > a["cost"] for a, b in zip(runs[:4], runs[6:10], strict=True))
    assert page.rows["algorithms"][1][:4] == ["greedy-fixed", "0", str(4 - losses), str(losses)]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("regret", ["true", "false"])
def test_a_sweep_lists_equal_designs_once_as_the_terminal_does(report, regret):
    two_depots()
    write(
        "s.toml",
        f'input = "net"\nregret = {regret}\n[vary]\n"set.fixed_cost[name=Near]" = [1, 900, 2.5]',
    )
    printed = atta("sweep", "s.toml", "--out", "s.h5").stdout
    page = report("s.h5")
    designs = page.table("designs")
    assert designs[["design", "open"]].to_numpy().tolist() == [["A", "Near"], ["B", "Far"]]
    assert designs["best for"][0] == "set.fixed_cost[name=Near]=1; set.fixed_cost[name=Near]=2.5"
    assert page.rows["open-sites"][1:] == [["Near", "66.7%", "●", ""], ["Far", "33.3%", "", "●"]]
    assert all(f"  {label}\n" in printed for label in page.table("cases").settings)
    for row in designs.to_numpy() if regret == "true" else ():
        assert re.search(rf"{row[0]} +{row[3]} .*  {re.escape(row[1])}\n", printed)
        assert f"{row[0]}: {row[2]}\n" in printed


def test_merged_shards_keep_their_map(report):
    for shard in (0, 1):
        atta(
            "sweep",
            EXAMPLES / "tutorial/sweep.toml",
            "--shard",
            f"{shard}/2",
            "--out",
            f"{shard}.h5",
        )
    atta("merge", "0.h5", "1.h5", "--out", "s.h5")
    assert len(load("s.h5").places["customers"]) == 60
    assert "Allentown" in report("s.h5").figures["solution"]["data-tips"]


def test_a_schedule_says_what_opens_when(report):
    two_depots()
    write(
        "p.toml",
        'input = "net"\nswitching.open = 10\n'
        'states = { low = {}, high.set."fixed_cost[name=Near]" = 900 }\n'
        'plan = { sequence = ["low", "low", "high"], periods = 3, initial_open = ["Near"] }',
    )
    atta("plan", "p.toml", "--out", "p.h5")
    page = report("p.h5")
    assert page.sections[0] == "periods"
    assert (
        page.texts["p"][0] == "In period 0, keep today's sites. In period 2, open Far; close Near."
    )
    assert page.numbers("periods", "cost") == [130, 130, 180]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("problem", PAPER_PROBLEMS)
def test_a_plan_gets_a_page(report, problem):
    write(
        "p.toml",
        f'input = "{EXAMPLES / problem}"\nsolver.iterations = 2\n'
        f"plan = {{ periods = 3, paths = 2 }}\nstates.s.drift = 0.1",
    )
    expected = json.loads(atta("plan", "p.toml", "--out", "p.h5", "--json").stdout)["expected_cost"]
    assert load("p.h5").paths.total.mean() == pytest.approx(expected)
    assert ("open-sites" in report("p.h5").sections) == (problem not in ("tour", "purchasing"))


@pytest.mark.filterwarnings("error")
def test_a_policy_a_design_and_warnings_are_shown(report):
    atta("plan", EXAMPLES / "studies/depot-policy.toml", "--iterations", 1, "--out", "p.h5")
    assert "policy" in report("p.h5").sections
    shutil.copytree(EXAMPLES / "location", "net")
    write("net/<b>.csv", "To be checked")
    write("d.toml", 'input = "net"\ndesign = { samples = 5, noise = 0.1 }')
    atta("design", "d.toml", "--iterations", 1, "--q0", 0.5, "--out", "d.h5")
    page = report("d.h5")
    assert page.sections == ["solution", "costs", "sites", "scenarios", "convergence"]
    assert "q0" in page.texts["li"][0]
    assert any("the file <b>.csv" in line for line in page.texts["li"])


@pytest.mark.parametrize(("name", "kind"), [("result", Solve), ("sweep", Sweep), ("plan", Plan)])
def test_files_of_version_1_load(report, name, kind):
    assert isinstance(load(ROOT / f"tests/formats/{name}-1.h5"), kind)
    assert report(ROOT / f"tests/formats/{name}-1.h5").sections


def test_other_files_are_refused_by_name(report, capsys):
    shutil.copy(ROOT / "tests/formats/result-1.h5", "later.h5")
    with h5py.File("later.h5", "r+") as file:
        file.attrs["format_version"] = 2
    h5py.File("other.h5", "w").close()
    for path, cause in (
        ("later.h5", "later version"),
        ("other.h5", "not a result"),
        (write("a.txt", "x"), "not HDF5"),
        ("absent", "no such"),
    ):
        with pytest.raises(ResultError, match=f"{path}.*{cause}"):
            load(path)
    report("absent", status=2)
    assert "absent" in capsys.readouterr().err
