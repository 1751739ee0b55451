"""Nothing is lost, and no one else gets in."""

import codecs
import http.client
import json
from urllib.parse import urlsplit

import pytest

from femcore.editor.document import Document
from femcore.editor.guard import MAX_REQUEST_BYTES
from femcore.editor.server import Editor
from femcore.errors import ModelError

SAVE = json.dumps({"text": "title = 'x'", "base": ""})


def status_of(served, path, body=None, **headers):
    address = urlsplit(served.address)
    connection = http.client.HTTPConnection(address.hostname, address.port, timeout=60)
    try:
        connection.request("GET" if body is None else "POST", path.replace("/TOKEN/", address.path), body, headers)
        return connection.getresponse().status
    finally:
        connection.close()


@pytest.mark.parametrize(
    ("path", "body", "headers", "status"),
    [
        ("/TOKEN/", None, {}, 200),
        ("/", None, {}, 403),
        ("/api/save", SAVE, {}, 403),
        ("/wrong/api/save", SAVE, {}, 403),
        ("/TOKEN/api/save", SAVE, {"Host": "other.invalid"}, 403),
        ("/TOKEN/api/save", SAVE, {"Origin": "http://other.invalid"}, 403),
        ("/TOKEN/api/save", SAVE, {"Origin": "null"}, 403),
        ("/TOKEN/api/save", "", {"Content-Length": str(MAX_REQUEST_BYTES + 1)}, 413),
        ("/TOKEN/api/save", "0\r\n\r\n", {"Transfer-Encoding": "chunked"}, 411),
        ("/TOKEN/api/save", "{", {}, 400),
        ("/TOKEN/api/save", '{"text": 1, "base": ""}', {}, 400),
        ("/TOKEN/api/save", '{"text": "", "base": "", "path": "other.toml"}', {}, 400),
        ("/TOKEN/api/save", None, {}, 404),
        ("/TOKEN/../server.py", None, {}, 404),
    ],
)
def test_only_its_own_page_is_answered(served, path, body, headers, status):
    assert served.address.startswith("http://127.0.0.1:")
    assert status_of(served, path, body, **headers) == status
    assert not list(served.path.parent.iterdir())


def test_a_port_in_use_is_refused(served):
    with pytest.raises(ModelError, match="Choose another"):
        Editor(Document(served.path), urlsplit(served.address).port)


def test_saving_keeps_line_ends_and_never_overwrites_what_it_has_not_seen(tmp_path):
    path = tmp_path / "hall.toml"
    document = Document(path)
    path.write_bytes(codecs.BOM_UTF8 + b"a = 1\r\n")
    assert not document.save("b = 2\n", "")["saved"]
    assert document.save("b = 2\n", document.read()["revision"])["saved"]
    assert path.read_bytes() == codecs.BOM_UTF8 + b"b = 2\r\n"


def test_the_draft_lasts_until_it_is_saved(tmp_path):
    Document(tmp_path / "hall.toml").keep("a = 1\n", "")
    document = Document(tmp_path / "hall.toml")
    assert document.open()["draft"] == {"text": "a = 1\n", "base": ""}
    document.save("a = 1\n", "")
    assert [file.name for file in tmp_path.iterdir()] == ["hall.toml"]
