import pytest
from hypothesis import given
from hypothesis import strategies as st

from sbd.errors import InputError
from sbd.files.atomic import atomic_write
from sbd.files.spreadsheet import guard, unguard


def test_an_interrupted_write_leaves_the_old_file_and_nothing_else(tmp_path):
    path = tmp_path / "out"
    path.write_bytes(b"old")
    with pytest.raises(KeyboardInterrupt), atomic_write(path) as file:
        file.write(b"new")
        raise KeyboardInterrupt
    assert list(tmp_path.iterdir()) == [path]
    assert path.read_bytes() == b"old"


def test_a_link_and_permissions_survive(tmp_path):
    target, link = tmp_path / "target", tmp_path / "link"
    target.touch(0o600)
    link.symlink_to(target)
    with atomic_write(link) as file:
        file.write(b"new")
    assert link.is_symlink()
    assert (target.read_bytes(), target.stat().st_mode & 0o777) == (b"new", 0o600)


@pytest.mark.parametrize("name", ["absent/out", "."])
def test_an_impossible_path_is_named(tmp_path, name):
    with pytest.raises(InputError, match="cannot be written"), atomic_write(tmp_path / name):
        pass


@given(st.text("'=+-@\t a1", max_size=4))
def test_a_guarded_cell_is_no_formula_and_reads_back(text):
    assert not guard(text).startswith(("=", "+", "-", "@", "\t"))
    assert unguard(guard(text)) == text
