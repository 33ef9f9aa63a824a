"""Who may reach the page, and what the page may reach."""

import http.client
import re
import signal
import socket
import subprocess
import sys
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

import coverlife
from studies.inputs import examples, limits, text_files
from tests.coverlife.page.browser import Server

SOCKET = "/_nicegui_ws/socket.io/?EIO=4&transport="
UPGRADE = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "AAAAAAAAAAAAAAAAAAAAAA==",
}


class Caller:
    def __init__(self, address):
        parts = urlsplit(address)
        self.port, self.token = parts.port, parts.query.removeprefix("token=")
        first = self.ask("/", self.token)
        self.cookie = first.getheader("Set-Cookie").partition(";")[0]
        self.script = re.search(r'src="(/_nicegui/[^"]*nicegui.js)"', first.read().decode())[1]

    def ask(self, path, token=None, method="GET", **headers):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=30)
        query = "" if token is None else f"{'&' if '?' in path else '?'}token={token}"
        connection.request(
            method, path + query, headers=(UPGRADE if path.endswith("websocket") else {}) | headers
        )
        return connection.getresponse()


@pytest.fixture(scope="module")
def caller(tmp_path_factory):
    server = Server(tmp_path_factory.mktemp("guarded"))
    assert re.fullmatch(r"http://127\.0\.0\.1:\d+/\?token=[\w-]{32}", server.address)
    yield Caller(server.address)
    server.kill()


ROUTES = {
    "/": 200,
    "script": 200,
    f"{SOCKET}polling": 200,
    f"{SOCKET}websocket": 101,
    "/_nicegui/client/a/upload/1": 404,
    "/docs": 404,
}


@pytest.mark.parametrize("route", ROUTES)
def test_each_route_needs_the_token_the_host_and_the_origin(caller, route):
    path, method = (
        caller.script if route == "script" else route,
        "POST" if "upload" in route else "GET",
    )

    def status(token, **headers):
        return caller.ask(path, token, method, **headers).status

    assert status(caller.token, Origin=f"http://127.0.0.1:{caller.port}") == ROUTES[route]
    for token in (None, "", caller.token[:-1], caller.token + "x", "%ff"):
        assert status(token) == 403
    for host in (
        "example.invalid",
        f"localhost:{caller.port}",
        f"127.0.0.1:{caller.port}.example.invalid",
    ):
        assert status(caller.token, Host=host) == 403
    for origin in ("http://example.invalid", "null", f"http://127.0.0.1:{caller.port + 1}"):
        assert status(caller.token, Origin=origin) == 403
    assert status(None, Cookie=caller.cookie) == (200 if route == "script" else 403)


def test_the_cookie_does_not_hold_the_token(caller):
    assert caller.token not in caller.cookie


def test_a_body_over_the_readers_limit_is_refused_unread(caller):
    length = {"Content-Length": str(2 * limits.TABLE_FILE_BYTES)}
    assert caller.ask("/_nicegui/client/a/upload/1", caller.token, "POST", **length).status == 413


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_it_listens_on_the_loopback_address_alone(caller):
    lines = [
        line.split()
        for file in Path("/proc/net").glob("tcp*")
        for line in file.read_text().splitlines()[1:]
    ]
    listening = [
        line[1] for line in lines if line[3] == "0A" and line[1].endswith(f":{caller.port:04X}")
    ]
    assert listening == [f"0100007F:{caller.port:04X}"]


def test_a_case_cannot_read_outside_the_folder(opened, folder):
    (folder.parent / "outside.toml").write_text('title = "A secret"')
    (folder / "a.toml").write_text(
        'include = ["../outside.toml"]\n' + examples.path("repair-depths").read_text()
    )
    user = opened("a.toml")
    expect(user.field("include")).to_contain_text("outside the folder")
    assert "A secret" not in user.page.content()


def test_an_upload_over_the_limit_is_refused(opened, folder, tmp_path):
    (big := tmp_path / "big.csv").write_bytes(b"1" * (limits.TABLE_FILE_BYTES + 1))
    user = opened("repair-depths")
    user.step("Site data")
    user.page.locator("[data-site=cores] input[type=file]").set_input_files(big)
    expect(user.page.get_by_text("at most 30 MB")).to_be_visible()
    assert list(folder.iterdir()) == []


@pytest.mark.parametrize(
    "name", ["../secret.csv", "..\\secret.csv", "{tmp}/secret.csv", "link.csv", "../absent.csv"]
)
@pytest.mark.parametrize(
    "named_by", ["include", "exposure.climate", "existing.profile", "a strategy", "an asset"]
)
def test_no_key_and_no_table_leads_outside(folder, tmp_path, name, named_by):
    (tmp_path / "secret.csv").write_text("secret")
    (folder / "link.csv").symlink_to(tmp_path / "secret.csv")
    examples.write("harbour", folder)
    name = name.format(tmp=tmp_path)
    (folder / "assets.csv").write_text(f"Name,Area (m2),Case\nQuay,100,{name}\n")
    changes = {
        "an asset": {},
        "a strategy": {"strategies.coat.changes": {"exposure.climate": name}},
    }
    with (
        text_files.confined(folder),
        pytest.raises(coverlife.InputError, match="outside the folder"),
    ):
        coverlife.portfolio(
            coverlife.load_case(folder / "harbour.toml", changes.get(named_by, {named_by: name})),
            folder / "assets.csv",
        )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["marine-slap"], 'Did you mean "marine-slab"'),
        (["bad.toml"], "not valid TOML"),
        (["--port", "70000"], "is not a port"),
        (["--port", "{taken}"], "is taken"),
    ],
)
def test_the_command_refuses(coverlife, tmp_path, arguments, message):
    (tmp_path / "bad.toml").write_text("cover = 40 mm")
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = coverlife(
            "open", "--no-browser", *(one.format(taken=taken.getsockname()[1]) for one in arguments)
        )
    assert (done.status, done.out) == (2, "")
    assert message in done.err


@pytest.mark.skipif(sys.platform == "win32", reason="sends a signal")
def test_it_opens_the_browser_on_the_port_asked_for_and_ends_quietly(folder, monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    monkeypatch.setenv("BROWSER", "echo opened %s")
    command = [sys.executable, "-m", "coverlife", "open", "--port", str(port)]
    with subprocess.Popen(
        command,
        cwd=folder,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as page:
        try:
            address = page.stdout.readline().strip()
            assert page.stdout.readline().strip() == f"opened {address}"
            assert Caller(address).port == port
            page.send_signal(signal.SIGINT)
            assert page.communicate(timeout=30)[1].count("\n") == 1
        finally:
            page.kill()
    assert page.returncode == 0
