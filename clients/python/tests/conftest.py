import pytest
from hypothesis import settings
from stack import Stack, detect, recording

settings.register_profile("seeded", derandomize=True, database=None, deadline=None, max_examples=40)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def stack(tmp_path_factory):
    with Stack(tmp_path_factory.mktemp("stack")) as running:
        running.start_broker()
        running.start_job()
        yield running


@pytest.fixture
def alone(tmp_path):
    """With no broker and no job."""
    with Stack(tmp_path) as idle:
        yield idle


@pytest.fixture(scope="session")
def samples():
    return recording()


@pytest.fixture(scope="session")
def expected(samples, stack):
    return detect(samples, stack.folder)
