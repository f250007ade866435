"""A location problem whose costs can be checked by eye."""

import shutil

from harness import write_input

SITES = "name,capacity,fixed_cost\nEast,50,100\nWest,50,120\n"
CUSTOMERS = "name,demand\ncity,30\nvillage,10\n"
LANES = "facility,customer,unit_cost\nEast,city,1\nWest,city,3\nWest,village,1\n"
# West alone: 120 + 3 * 30 + 10.
BEST = 220


def network(settings="", **tables):
    """A table that is None is left out."""
    shutil.rmtree("net", ignore_errors=True)
    given = {"facilities": SITES, "customers": CUSTOMERS, "lanes": LANES} | tables
    return write_input("net", "location", settings, **{k: v for k, v in given.items() if v})
