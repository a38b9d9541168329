"""What the Python programs share. Their output is compared between the two servers."""
from contextlib import contextmanager

COUNT_SAMPLES = "SELECT s::text, count(*) FROM samples s GROUP BY 1 ORDER BY 1"


def show(title, rows):
    print("#", title)
    for row in rows:
        print([bytes(value) if isinstance(value, memoryview) else value for value in row])


@contextmanager
def raises(kind):
    try:
        yield
    except kind as error:
        print(type(error).__name__, error)
    else:
        raise AssertionError(f"expected {kind.__name__}")
