import shutil

import pytest


@pytest.fixture
def empty_database(migrated_file):
    """The plenish.db that a command would otherwise take longer to create than to use."""
    shutil.copy(migrated_file, "plenish.db")
