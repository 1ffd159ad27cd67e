"""The service where it is run: in a pod, without internet, and for longer than temporary files last."""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

from browser import chromium_page
from live_server import SBD, environment, live_server, wait_for
from playwright.sync_api import expect

DOCKERFILE = Path(__file__).parents[2] / "Dockerfile"


def is_healthy(variables):
    """Runs the image's own health check."""
    python, *arguments = json.loads(re.search(r"HEALTHCHECK[^[]*(\[.*\])", DOCKERFILE.read_text())[1])
    assert python == "python"
    return subprocess.run([sys.executable, *arguments], env=environment(**variables)).returncode == 0


def test_the_port_that_kubernetes_sets_is_ignored():
    # An address of its own keeps the test clear of a developer's server on the default port.
    pod = {"SBD_HOST": "127.0.83.66", "SBD_PORT": "tcp://127.0.83.66:80"}
    with subprocess.Popen([*SBD, "serve"], env=environment(**pod), stderr=subprocess.PIPE) as process:
        try:
            assert b"http://127.0.83.66:8000" in process.stderr.readline()
            assert is_healthy(pod)
        finally:
            process.terminate()


def test_the_health_check_follows_the_port_and_fails_without_a_server():
    with live_server("serve") as server:
        variables = {"SBD_HOST": "0.0.0.0", "SBD_PORT": str(server.client.base_url.port)}
        assert is_healthy(variables)
    assert not is_healthy(variables)


def test_the_api_page_needs_no_internet():
    with live_server("serve") as server, chromium_page() as page:
        requested = []
        page.on("request", lambda request: requested.append(request.url))
        page.goto(f"{server.url}/docs")
        expect(page.locator(".opblock-summary-path").first).to_have_text("/split", timeout=30_000)
        assert all(address.startswith((server.url, "data:")) for address in requested)


def test_metrics_survive_a_cleaning_of_the_temporary_folder(tmp_path):
    (folder := tmp_path / "tmp").mkdir()
    with live_server("serve", "--workers", 2, env={"TMPDIR": str(folder)}) as server:
        for _ in range(5):
            server.client.post("/split", json={"text": "One."}, headers={"Connection": "close"})
            shutil.rmtree(folder, ignore_errors=True)
        counted = 'sbd_requests_total{route="/split",status="200"} 5.0'
        wait_for(lambda: counted in server.client.get("/metrics").raise_for_status().text)
