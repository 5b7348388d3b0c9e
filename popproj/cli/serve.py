"""`popproj serve`"""

import socket
from pathlib import Path
from typing import Annotated

import typer

from popproj.errors import InputError
from popproj.web.app import create_app
from popproj.web.serving import serve


def command(
    host: Annotated[str, typer.Option(help="The address to listen on; 0.0.0.0 serves the network.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=1, max=65535, help="The port to listen on.")] = 8050,
    workers: Annotated[
        int | None, typer.Option(min=1, max=64, help="Processes; by default two a core, at most 8.")
    ] = None,
    data: Annotated[
        Path | None, typer.Option(metavar="DIR", envvar="POPPROJ_DATA", help="A folder of baseline files to offer too.")
    ] = None,
    prefix: Annotated[
        str, typer.Option(metavar="PATH", envvar="POPPROJ_PREFIX", help="A path that the proxy in front leaves on.")
    ] = "",
    offline: Annotated[bool, typer.Option("--offline", envvar="POPPROJ_OFFLINE", help="Never call SCB.")] = False,
) -> None:
    """Serve the dashboard."""
    try:
        socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
    except OSError as error:
        raise InputError(f"Cannot listen on {host}, port {port}: {error.strerror}. Try another --port.") from None
    app = create_app(data, prefix, offline)
    typer.echo(f"popproj is at http://{f'[{host}]' if ':' in host else host}:{port}/ (Ctrl+C stops it)", err=True)
    serve(app.server, host, port, workers)
