"""The error that becomes a reply with a status of its own."""

from collections.abc import Mapping

from sbd.errors import Error


class Refusal(Error):
    """The detail names the cause, and quotes only a little of the request."""

    def __init__(self, status: int, detail: str, headers: Mapping[str, str] | None = None) -> None:
        super().__init__(detail)
        self.status = status
        self.headers = headers
