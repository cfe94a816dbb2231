"""Reading a table from text, as the loader would."""

import pytest

from bolletta.ingest.document import Document, Refused
from bolletta.ingest.recognition import read_table

POD, OTHER_POD = "IT999E00000001", "IT999E00000002"


def read(content, *, name="table.csv", pod=POD, **options):
    return read_table(Document(name, content.encode() if isinstance(content, str) else content, pod, **options))


def rows(content, dataset=None, **options):
    """The rows of a file that loses none."""
    parsed = read(content, **options)
    assert parsed.rejections == []
    return parsed.tables[dataset or next(iter(parsed.tables))].to_pylist()


def column(content, name, **options):
    return [row[name] for row in rows(content, **options)]


def refusal(content, **options):
    with pytest.raises(Refused) as caught:
        read(content, **options)
    return str(caught.value)
