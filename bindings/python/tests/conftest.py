import compact_vec as cv
import pytest
from support import assert_compact, counts, weather

# The plain frame, and what `compact` is to include.
FRAMES = {"floats": (weather, "float"), "integers": (counts, "number"), "both": (weather, "number")}


@pytest.fixture
def kind():
    return "floats"


@pytest.fixture
def plain(kind):
    return FRAMES[kind][0]()


@pytest.fixture
def small(kind, plain):
    small = cv.compact(plain, FRAMES[kind][1])
    assert_compact(small)
    return small
