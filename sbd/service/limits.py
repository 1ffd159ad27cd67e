"""How much the requests of one worker may hold in memory."""

from sbd.service.refusal import Refusal
from sbd.service.settings import MIB, Settings

_MOST_UNREAD = 32 * MIB


def overloaded(cause: str) -> Refusal:
    return Refusal(503, f"{cause}: retry shortly", {"Retry-After": "1"})


class Limits:
    """One worker's totals: bytes of bodies in work, bytes of unread replies and open live streams."""

    def __init__(self, settings: Settings) -> None:
        self.max_body = settings.max_body
        self.max_in_flight = settings.max_in_flight
        self.in_flight = 0
        self.unread = 0
        self.streams: set[Share] = set()

    def check_unread(self) -> None:
        if self.unread > _MOST_UNREAD:
            raise overloaded("too many replies are waiting for their clients to read them")


class Share:
    """One request's part of the bytes in flight."""

    __slots__ = ("_limits", "held", "received")

    def __init__(self, limits: Limits) -> None:
        self._limits = limits
        self.held = self.received = 0

    def check(self, more: int) -> None:
        limits = self._limits
        if self.held + more > limits.max_body:
            raise Refusal(413, f"the body is larger than the limit of {limits.max_body} bytes")
        alone = limits.in_flight == self.held  # then a retry could not fare better
        if limits.in_flight + more > limits.max_in_flight and not alone:
            raise overloaded("too much work is in flight")

    def take(self, size: int) -> None:
        self.check(size)
        self.held += size
        self.received += size
        self._limits.in_flight += size

    def release(self, keep: int = 0) -> None:
        self._limits.in_flight -= self.held - keep
        self.held = keep
