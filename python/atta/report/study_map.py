"""The map of one of a study's many solutions."""

from ..records import Tables
from .network import NETWORK_PROBLEMS, network_of
from .network_map import network_map
from .page import Section


def study_map(
    problem: str,
    solutions: Tables,
    keys: dict[str, int],
    places: Tables,
    title: str,
    note: str,
    remarks: dict[str, str],
) -> list[Section]:
    """The keys pick the solution's rows. Nothing if it has no map."""
    if problem not in NETWORK_PROBLEMS or not places:
        return []
    query = " and ".join(f"{key} == {value}" for key, value in keys.items())
    own = {name: table.query(query) for name, table in solutions.items()}
    if not any(len(own.get(name, ())) for name in ("assignment", "flows")):
        return []
    content = network_map(network_of(problem, own, places), places, remarks)
    return [Section("solution", title, note, content)] if content else []
