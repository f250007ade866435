"""A shape as a mixed-integer model, written without atta, so that it also checks atta's model."""

from collections import defaultdict

from shapes import Row, Shape

Sum = list[tuple[float, str]]


class Model:
    def __init__(self) -> None:
        self.objective: Sum = []
        self.rows: list[tuple[Sum, str, float]] = []
        self.binaries: list[str] = []
        self.integers: list[str] = []

    def variable(self, name: str, cost: float, binary: bool) -> str:
        self.objective.append((cost, name))
        if binary:
            self.binaries.append(name)
        return name

    def require(self, terms: Sum, relation: str, limit: float) -> None:
        self.rows.append((terms or [(0, "nothing")], relation, limit))

    def text(self) -> str:
        """In the LP format."""

        def written(terms: Sum) -> str:
            sums: dict[str, float] = defaultdict(float)
            for factor, name in terms:
                sums[name] += factor
            return "\n ".join(f"{factor:+.15g} {name}" for name, factor in sums.items())

        rows = (f" r{n}: {written(row[0])} {row[1]} {row[2]!r}" for n, row in enumerate(self.rows))
        head = ("Minimize", f" cost: {written(self.objective)}", "Subject To")
        wholes = ("Binaries", *self.binaries, "Generals", *self.integers)
        return "\n".join((*head, *rows, *wholes, "End", ""))


def linear_model(shape: Shape, strong: bool) -> str:
    """The strong model links each lane to its sender; the weak one only each site's whole load."""
    model = Model()
    total = sum(row["demand"] for row in shape.retailers)
    sites = {row["name"]: row for row in shape.plants + shape.distributors}
    demands = {row["name"]: row["demand"] for row in shape.retailers}
    most = {name: min(row["capacity"] or total, total) for name, row in sites.items()} | demands
    single = shape.kind == "single"
    sent: dict[str, Sum] = defaultdict(list)
    received: dict[str, Sum] = defaultdict(list)
    for lane in shape.lanes:
        source, to = lane["from"], lane["to"]
        limit = min(most[source], most[to], lane.get("capacity", total))
        unit = demands[to] if single else limit  # each variable is a share of this
        cost = unit * (lane["unit_cost"] + sites[source].get("unit_cost", 0))
        share = model.variable(f"x_{source}_{to}", cost, single)
        sent[source].append((unit, share))
        received[to].append((unit, share))
        switch = share
        if lane.get("fixed_cost"):
            switch = model.variable(f"z_{source}_{to}", lane["fixed_cost"], True)
            model.require([(1, share), (-1, switch)], "<=", 0)
        if strong:
            model.require([(1, switch), (-1, f"y_{source}")], "<=", 0)
        elif switch == share and not single:
            model.require([(1, share)], "<=", 1)
    for name, site in sites.items():
        add_site(model, site, sent[name], most[name])
    for row in shape.distributors:
        name = row["name"]
        model.require(sent[name] + [(-unit, share) for unit, share in received[name]], "=", 0)
    for row in shape.retailers:
        name, demand = row["name"], row["demand"]
        if "unmet_cost" in row:
            unmet = model.variable(f"u_{name}", demand * row["unmet_cost"], single)
            received[name].append((demand, unmet))
        model.require(received[name], "=", demand)
    for tier in (shape.plants, shape.distributors):
        for group in sorted({row["group"] for row in tier if "group" in row}):
            model.require(opened([row for row in tier if row.get("group") == group]), "<=", 1)
    for key, relation in (("min_open", ">="), ("max_open", "<=")):
        if key in shape.parameters:
            model.require(opened(shape.sites), relation, shape.parameters[key])
    return model.text()


def opened(sites: list[Row]) -> Sum:
    return [(1, f"y_{row['name']}") for row in sites]


def add_site(model: Model, site: Row, load: Sum, capacity: float) -> None:
    is_open = model.variable(f"y_{site['name']}", site["fixed_cost"], True)
    model.require([*load, (-capacity, is_open)], "<=", 0)
    if site.get("min_load"):
        model.require([*load, (-site["min_load"], is_open)], ">=", 0)
    if "status" in site:
        model.require([(1, is_open)], "=", int(site["status"] == "open"))
