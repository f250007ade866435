import pytest
from works import survive_kills

# The three kinds of plan share their command's 50.
KILLS = {
    "solve": 50,
    "sweep": 50,
    "design": 50,
    "plan": 18,
    "plan-by-periods": 16,
    "plan-on-islands": 16,
}


@pytest.mark.parametrize("work", KILLS)
def test_work_that_is_killed_at_random_moments_ends_as_unbroken_work_does(work):
    survive_kills(work, KILLS[work], size=1)
