"""The names that the server answers to.

Any site can point its own name at this machine, and its pages could then read the dashboard as a
part of that site (DNS rebinding). Only the Host header tells such a request from an honest one.

Streamlit's `server.allowedHosts` guards the WebSocket but not files and uploads, and neither it nor
Starlette's middleware can admit every IP address without admitting every name.
"""

import re
import socket
from collections.abc import Iterable
from dataclasses import dataclass
from fnmatch import fnmatchcase
from ipaddress import ip_address

from starlette.datastructures import Headers
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Receive, Scope, Send
from starlette.websockets import WebSocketClose

from plrp_core.errors import InputError
from plrp_core.language.phrases import quoted

LOOPBACK = frozenset({"localhost", "127.0.0.1", "::1"})
EVERY_INTERFACE = ("0.0.0.0", "::")
PATTERN = re.compile(r"\*|(\*\.)?[\w-]+(\.[\w-]+)*", re.ASCII)
REFUSAL = (
    "This dashboard does not answer to that name. "
    "Whoever starts it can add the name with: plrp dashboard --allow-host NAME\n"
)


@dataclass(frozen=True)
class Hosts:
    patterns: frozenset[str] = LOOPBACK
    any_address: bool = False
    """A container cannot know the IP addresses that lead to it, and no site can rebind one."""

    def admit(self, header: str) -> bool:
        name = _plain(re.sub(r":\d+$", "", header))
        if self.any_address and _is_address(name):
            return True
        return any(fnmatchcase(name, pattern) for pattern in self.patterns)


def own_hosts(listening_on: str, further: Iterable[str] = ()) -> Hosts:
    names = {listening_on, *map(_checked, further)}
    if listening_on not in LOOPBACK:
        machine = socket.gethostname()
        names |= {machine, f"{machine.partition('.')[0]}.local", socket.getfqdn()}
    return Hosts(LOOPBACK.union(map(_plain, names)), listening_on in EVERY_INTERFACE)


def guarded(app: ASGIApp, hosts: Hosts) -> ASGIApp:
    """Middleware that refuses each request for another host."""

    async def answer(scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan" or hosts.admit(Headers(scope=scope).get("host", "")):
            await app(scope, receive, send)
        elif scope["type"] == "websocket":
            await WebSocketClose()(scope, receive, send)
        else:
            await PlainTextResponse(REFUSAL, status_code=403)(scope, receive, send)

    return answer


def _checked(name: str) -> str:
    if PATTERN.fullmatch(_plain(name)) or _is_address(_plain(name)):
        return name
    raise InputError(
        "--allow-host takes a name such as plans.example.org or *.example.org, with no scheme, "
        f"port or path, and not {quoted(name)}."
    )


def _plain(name: str) -> str:
    return name.lower().removeprefix("[").removesuffix("]").removesuffix(".")


def _is_address(name: str) -> bool:
    try:
        ip_address(name)
    except ValueError:
        return False
    return True
