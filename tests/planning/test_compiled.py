import pytest

from engine.compiled import compiled


def test_with_no_folder_for_a_cache_a_kernel_is_compiled_anyway(monkeypatch):
    def refuse(_):
        raise PermissionError

    monkeypatch.setattr("numba.core.caching._CacheLocator.ensure_cache_path", refuse)
    with pytest.warns(UserWarning, match="NUMBA_CACHE_DIR"):
        double = compiled(lambda number: 2 * number)
    assert double(21) == 42
