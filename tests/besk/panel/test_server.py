"""The server, against a stand-in machine in this process and the real one as a command."""

import http.client
import json
import signal
import socket
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlsplit

import pytest

from emulator.besk.panel import driver
from emulator.besk.panel.server import PanelServer
from formats.errors import InputError


class Visitor:
    def __init__(self, address):
        self.address = urlsplit(address)

    def ask(self, name, body=None, headers=None, path=None):
        connection = http.client.HTTPConnection(self.address.netloc, timeout=20)
        try:
            method = "GET" if body is None else "POST"
            connection.request(method, path or self.address.path + name, body, headers or {})
            reply = connection.getresponse()
            reply.text = reply.read().decode()
            return reply
        finally:
            connection.close()

    def state(self, after=""):
        return json.loads(self.ask(f"state?after={after}").text)

    def press(self, key, value=None):
        reply = self.ask("press", json.dumps({"key": key, "value": value}))
        assert reply.status == 200, reply.text
        return json.loads(reply.text)


class Counter:
    """A machine that only counts, and notes each time that it is disturbed."""

    def __init__(self):
        self.running, self.orders, self.calls, self.pressed = False, 0, 0, []

    def press(self, key, value):
        if key not in ("start", "stop"):
            raise InputError("there is no such key", file="private/folder")
        self.pressed.append(key)
        self.running = key == "start"

    def advance(self):
        self.calls += 1
        self.orders += self.running
        return 0.001 if self.running else None

    def state(self):
        self.calls += 1
        return {"running": self.running, "chart": self.orders}

    def picture(self):
        return self.orders


@pytest.fixture
def served(monkeypatch):
    machine, drawn = Counter(), []
    monkeypatch.setattr(driver, "chart_svg", lambda picture: drawn.append(picture) or f"{picture}")
    with PanelServer(machine, 0) as server:
        server.machine, server.drawn, server.visitor = machine, drawn, Visitor(server.address)
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        threading.Thread(target=server.driver.run, daemon=True).start()
        yield server
        server.driver.switch_off()
        server.shutdown()


START = '{"key": "start"}'


def test_it_listens_on_loopback_with_a_new_token_each_time(served):
    assert served.socket.getsockname()[0] == "127.0.0.1"
    with PanelServer(Counter(), 0) as other:
        assert other.token != served.token
        assert len(other.token) >= 32


def test_only_the_token_with_our_own_host_and_origin_lets_in(served):
    ask, host, token = served.visitor.ask, served.host, served.token
    strangers = [
        {"Host": "museum.example"},
        {"Host": f"museum.example:{served.server_address[1]}"},
        {"Host": "127.0.0.1"},
        *({"Origin": origin} for origin in ("null", "", "http://127.0.0.1", f"https://{host}")),
        {"Origin": f"http://{host}.museum.example"},
    ]
    for name, body in [("", None), ("state", None), ("chart", None), ("press", START)]:
        replies = [ask(name, body, headers) for headers in strangers]
        for wrong in ("", f"/{token[:-1]}", f"/{token}x", f"/{token.swapcase()}", f"/x/{token}"):
            replies.append(ask(name, body, path=f"{wrong}/{name}"))
        assert {(reply.status, reply.text) for reply in replies} == {
            (403, '{"error": "Forbidden: use the whole address, just as oldcast printed it"}')
        }
    assert served.machine.pressed == []
    assert ask("press", START, {"Origin": f"http://{host}"}).status == 200


def test_the_page_cannot_name_a_file(served):
    for name in ("server.py", "../card.py", "%2e%2e/card.py", "page.html", "panel.js/", "press"):
        assert served.visitor.ask(name).status == 404
    assert served.visitor.ask("panel.js", START).status == 404
    assert served.visitor.ask("press", '{"key": "start", "out": "folder"}').status == 400


def test_a_bad_press_gets_one_line_and_does_nothing(served):
    for body in (b"", b"start", b"[]", b'{"key": 1}', b"\xff", b"[" * 1024, b'{"key": "load"}'):
        reply = served.visitor.ask("press", body)
        assert reply.status == 400
        assert len(json.loads(reply.text)["error"].splitlines()) == 1
        assert "private" not in reply.text
    for length, status in (("1025", 413), ("-1", 411), ("many", 411)):  # no body is waited for
        assert served.visitor.ask("press", b"", {"Content-Length": length}).status == status
    assert served.machine.pressed == []


def test_every_page_hears_of_a_press_and_until_then_the_machine_is_left_alone(served):
    version = served.visitor.press("stop")["version"]
    served.visitor.ask("chart")  # by now the press has had its slice
    with ThreadPoolExecutor() as pool:
        calls = served.machine.calls
        pages = [pool.submit(served.visitor.state, version) for _ in range(3)]
        time.sleep(0.2)
        assert not any(page.done() for page in pages)
        assert served.machine.calls == calls
        served.visitor.press("start")
        assert all(page.result()["running"] for page in pages)
    assert served.visitor.press("stop") == Visitor(served.address).state()


def test_a_running_machine_gives_at_most_about_fifteen_states_a_second(served):
    began, first = time.monotonic(), served.visitor.press("start")["version"]
    version = first
    while version < first + 5:
        version = served.visitor.state(version)["version"]
    assert time.monotonic() - began > 4 / 16


def test_a_chart_is_drawn_once_for_all_pages(served):
    served.visitor.state(served.visitor.press("start")["version"])
    number = served.visitor.press("stop")["chart"]
    assert [served.visitor.ask("chart").text for _ in range(3)] == [str(number)] * 3
    assert served.drawn == [0, number]


def test_a_port_in_use_is_one_line(oldcast):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert f"port {port}" in oldcast.refusal("besk", "panel", "--no-browser", "--port", port)


@pytest.mark.skipif(sys.platform == "win32", reason="a test cannot send Ctrl-C there")
def test_the_command_prints_its_address_answers_keys_at_once_and_stops_at_ctrl_c():
    command = [sys.executable, "-m", "emulator", "besk", "panel", "--no-browser", "--port", "0"]
    with subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a shell may ignore it
    ) as process:
        try:
            visitor = Visitor(process.stdout.readline().strip())
            page = visitor.ask("")
            assert "default-src 'none'" in page.getheader("Content-Security-Policy")
            assert "panel.js" in page.text
            visitor.press("start")
            with ThreadPoolExecutor() as pool:
                for speed in ("1", "10", "100", "max"):
                    waits = []
                    for _ in range(5):
                        chart, began = pool.submit(visitor.ask, "chart"), time.monotonic()
                        assert visitor.press("speed", speed)["speed"] == speed
                        waits.append(time.monotonic() - began)
                        assert chart.result().text.startswith("<svg")
                    assert sorted(waits)[2] < 0.2  # the median, since the computer may be busy
            process.send_signal(signal.SIGINT)
            assert process.communicate(timeout=10) == ("", "")
            assert process.returncode == 0
        finally:
            process.kill()
