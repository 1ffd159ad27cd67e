"""Requests written byte by byte to a test server, for what an ordinary client would not send."""

import json
import socket
from contextlib import contextmanager
from http.client import HTTPResponse


def connect(server):
    return socket.create_connection(("127.0.0.1", server.client.base_url.port), timeout=30)


@contextmanager
def started_request(server, sent, length, *headers):
    """A connection on which a POST has begun. Without a length the body is chunked."""
    framing = f"Content-Length: {length}" if length else "Transfer-Encoding: chunked"
    head = "\r\n".join(["POST /split HTTP/1.1", "Host: test", framing, *headers, "", ""])
    with connect(server) as connection:
        connection.sendall(head.encode() + sent)
        yield connection


def answer(connection):
    response = HTTPResponse(connection)
    response.begin()
    return response.status, json.loads(response.read())
