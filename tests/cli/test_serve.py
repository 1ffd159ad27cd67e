import socket

import pytest
from live_server import run_sbd


def assert_one_message(done, cause):
    assert done.returncode != 0
    assert cause in done.stderr.splitlines()[-1]
    assert "Traceback" not in done.stderr


@pytest.mark.parametrize(
    ("arguments", "env", "cause"),
    [
        (["--model", "absent.sbd"], {}, "absent.sbd"),
        (["--words", f"absent={__file__}"], {}, "no word list is named 'absent'"),
        ([], {"SBD_MAX_BODY": "lots"}, "not a size"),
        ([], {"SBD_API_KEY": ""}, "API key is empty"),
    ],
)
def test_a_wrong_setting_stops_the_start(arguments, env, cause):
    assert_one_message(run_sbd("serve", "--port", 0, *arguments, env=env), cause)


def test_a_port_in_use():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert_one_message(run_sbd("serve", "--port", taken.getsockname()[1]), "already in use")
