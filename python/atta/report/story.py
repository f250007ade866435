"""What each problem gives to the page of a solve."""

from dataclasses import dataclass

from .maps import Map
from .page import Fact, Section


@dataclass
class Story:
    decision: str
    note: str
    facts: list[Fact]
    opening: list[Section]
    """These come before the comparison and the cost's parts, and the details after."""
    details: list[Section]
    baseline_map: Map | None = None
