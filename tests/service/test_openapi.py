import subprocess
import sys

from live_server import environment, live_server

# Which languages and models exist depends on the operator, so a request that fits the schema may get 422.
CONFIG = '[checks.positive_data_acceptance]\nexpected-statuses = ["2xx", "422"]\n'


def test_schemathesis_finds_nothing(tmp_path):
    (tmp_path / "schemathesis.toml").write_text(CONFIG)
    with live_server("serve") as server:
        command = [sys.executable, "-m", "schemathesis.cli", "run", f"{server.url}/openapi.json"]
        options = ["--checks", "all", "--max-examples", "40", "--seed", "1", "--no-color"]
        done = subprocess.run(
            [*command, *options], cwd=tmp_path, env=environment(NO_PROXY="*"), capture_output=True, text=True
        )
        assert done.returncode == 0, done.stdout + done.stderr
        assert 'route="/split/batch",status="200"' in server.client.get("/metrics").text
