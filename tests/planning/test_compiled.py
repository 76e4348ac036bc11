import importlib.util
import sys

import numba
import pytest

from engine.compiled import compiled


def test_with_no_folder_for_a_cache_a_kernel_is_compiled_anyway(monkeypatch):
    def refuse(_):
        raise PermissionError

    monkeypatch.setattr("numba.core.caching._CacheLocator.ensure_cache_path", refuse)
    with pytest.warns(UserWarning, match="NUMBA_CACHE_DIR"):
        double = compiled(lambda number: 2 * number)
    assert double(21) == 42


@pytest.mark.parametrize(("suffix", "kept"), [("nbi", 0), ("nbc", 0), ("nbc", 200)])
def test_a_cache_file_that_was_cut_short_is_made_again(monkeypatch, tmp_path, suffix, kept):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "cache"))
    (source := tmp_path / "doubling.py").write_text("def double(number):\n    return 2 * number\n")
    spec = importlib.util.spec_from_file_location("doubling", source)
    spec.loader.exec_module(module := importlib.util.module_from_spec(spec))
    monkeypatch.setitem(sys.modules, "doubling", module)
    assert compiled(module.double)(1) == 2
    (cached,) = tmp_path.rglob(f"*.{suffix}")
    cached.write_bytes(cached.read_bytes()[:kept])

    assert compiled(module.double)(21) == 42
    assert cached.stat().st_size > kept
