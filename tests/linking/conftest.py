import uuid

import pytest

from tests.support.sources import Erp, MariaDbServer


@pytest.fixture(scope="session")
def mariadb():
    with MariaDbServer() as server:
        yield server


@pytest.fixture
def new_erp(request, tmp_path):
    """Makes an empty source database of a kind."""
    made = []

    def make(kind):
        server = None if kind == "sqlite" else request.getfixturevalue(kind)
        name = f"erp_{uuid.uuid4().hex}"
        made.append(Erp(server.create_database(name) if server else f"sqlite:///{tmp_path / name}"))
        return made[-1]

    yield make
    for erp in made:
        erp.close()


@pytest.fixture
def erp(new_erp):
    return new_erp("sqlite").fill()


@pytest.fixture(params=["sqlite", "postgres", "mariadb"])
def any_erp(request, new_erp):
    """The small ERP on each kind of database in turn."""
    return new_erp(request.param).fill()
