"""Zips and files past the limits, or damaged."""

import io
import random
import resource
import sys
import zipfile
import zlib
from pathlib import Path

import pytest

from bolletta.ingest.document import Refused
from bolletta.ingest.loader import load_paths
from bolletta.ingest.steps.listing import InputFile
from bolletta.ingest.steps.unpacking import MB, entries_of
from bolletta.settings.limits import Limits
from tests.support.loading import configured, exit_code, reading, start_child, stored, write, zipped


def nested(depth):
    return zipped({"inner": nested(depth - 1)}) if depth else reading()


def swollen(size_mb, *, members=1, declared_mb=None):
    """A small zip whose members each unpack to `size_mb` of spaces."""
    packer = zlib.compressobj(wbits=-15)
    stream = (packer.compress(b" " * MB) + packer.flush(zlib.Z_FULL_FLUSH)) * size_mb + packer.flush()
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for number in range(members):
            archive.writestr(f"{number}.xml", stream)
            member = archive.infolist()[-1]
            member.compress_type, member.file_size = zipfile.ZIP_DEFLATED, (declared_mb or size_mb) * MB
    return buffer.getvalue()


@pytest.mark.skipif(sys.platform != "linux", reason="reads the process's size from /proc")
def test_the_default_limits_refuse_under_a_memory_cap(home, tmp_path):
    files = {
        "deep.zip": (nested(5), "limits.zip_depth"),
        "large member.zip": (swollen(2000), "limits.file_mb"),
        "lying.zip": (swollen(2000, declared_mb=1), "damaged"),
        "sum.zip": (zipped({"a.zip": swollen(500, members=9), "b.zip": swollen(500, members=9)}), "limits.unpacked_mb"),
        "wide.csv": (b"pod," * 2_000_000, "columns"),
        "zeros.xml": (b"", "limits.file_mb"),
    }
    given = write(tmp_path / "given", {name: content for name, (content, _) in files.items()})
    with (given / "zeros.xml").open("wb") as sparse:
        sparse.truncate(4000 * MB)
    load_paths(home, [write(tmp_path / "first", {"a.xml": reading(), "b.csv": "x"})])

    def load_under_a_cap():
        used_bytes = int(Path("/proc/self/statm").read_text().split()[5]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_DATA, (used_bytes + 400 * MB,) * 2)
        (tmp_path / "causes").write_text("\n".join(each.cause for each in load_paths(home, [given]).refusals))

    assert exit_code(start_child(load_under_a_cap)) == 0
    for cause, (_, expected) in zip((tmp_path / "causes").read_text().splitlines(), files.values(), strict=True):
        assert expected in cause


@pytest.mark.parametrize(
    ("limits", "within", "past"),
    [
        ({"zip_depth": 2}, nested(2), zipped({"a": reading(2), "b": nested(2)})),
        ({"zip_members": 2}, nested(2), zipped({"a": reading(2), "b": nested(1)})),
        ({"zip_members": 1}, nested(1), zipped({"a": reading(2), "b": reading(3)})),
        ({"unpacked_mb": 1}, nested(1), zipped({"a": reading(2), "b": " " * MB})),
        ({"file_mb": 1}, reading().ljust(MB), reading(2).ljust(MB + 1)),
    ],
    ids=["depth", "members in all", "members", "unpacked", "file"],
)
def test_a_file_past_a_limit_loads_nothing(home, tmp_path, limits, within, past):
    report = load_paths(configured(home, **limits), [write(tmp_path / "given", {"past": past, "within": within})])
    (refusal,) = report.refusals
    assert (Path(refusal.file).name, f"limits.{next(iter(limits))}" in refusal.cause) == ("past", True)
    assert len(stored(home, "registers")) == 1


def test_names_in_a_zip_never_become_paths(home, tmp_path):
    members = {"../../escaped.xml": reading(1), f"{tmp_path}/escaped.xml": reading(2), "..\\escaped.xml": reading(3)}
    assert load_paths(home, [write(tmp_path / "given" / "deep", {"a.zip": zipped(members)})]).loaded == 3
    assert not list(tmp_path.rglob("*escaped*"))


def test_a_bad_member_does_not_stop_the_others(home, tmp_path):
    members = {
        "a.xml": reading(1),
        "b.zip": nested(1)[:50],
        "c.zip": zipped({"x": "y"}, zipfile.ZIP_BZIP2),
        "d.zip": zipped({}),
    }
    content = zipped(members | {"e.xml": reading(2, 7777)}, zipfile.ZIP_STORED).replace(b"7,777", b"7,778")
    report = load_paths(home, [write(tmp_path / "given", {"a.zip": content})])
    assert report.loaded == 1
    for refusal, cause in zip(report.refusals, ("cut short", "other than Deflate", "no files", "Bad CRC"), strict=True):
        assert cause in refusal.cause


def test_a_damaged_zip_gives_its_true_members_or_clean_refusals(tmp_path):
    whole, chance = zipped({"a.xml": reading(1), "b.zip": nested(1)}), random.Random(3)
    path, refused = tmp_path / "a.zip", 0
    for _ in range(400):
        damaged = bytearray(whole)
        for _ in range(chance.randint(1, 3)):
            damaged[
                chance.choice([chance.randrange(4, 40), chance.randrange(4, len(whole)), -chance.randrange(1, 130)])
            ] = chance.randrange(256)
        path.write_bytes(damaged)
        for entry in entries_of(InputFile(str(path), "a.zip"), Limits()):
            try:
                assert entry.read() == reading(1)
            except Refused:
                refused += 1
    assert refused > 200
