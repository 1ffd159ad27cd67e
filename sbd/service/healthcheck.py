"""The container's health check: exits with 0 if the server that the environment describes is well."""

import os
import sys
from http.client import HTTPConnection

from sbd.service.settings import DEFAULT_PORT, port_in_environment

_LOOPBACK = {"": "127.0.0.1", "0.0.0.0": "127.0.0.1", "::": "::1"}


def main() -> None:
    host = os.environ.get("SBD_HOST", "")
    connection = HTTPConnection(_LOOPBACK.get(host, host), int(port_in_environment() or DEFAULT_PORT))
    try:
        connection.request("GET", "/health")
        sys.exit(connection.getresponse().status != 200)
    except OSError as error:
        sys.exit(f"the service does not answer: {error}")


if __name__ == "__main__":
    main()
