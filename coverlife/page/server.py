"""Serves the page to this machine alone."""

import secrets
import socket
import sys
import threading
import warnings
import webbrowser
from contextlib import suppress

import nicegui
import uvicorn
from fastapi import FastAPI
from nicegui import ui

from coverlife.page import starts
from coverlife.page.guard import HOST, Guard
from coverlife.page.views import frame
from coverlife.page.workspace import Workspace
from studies.inputs import text_files
from studies.inputs.errors import InputError, ResultWarning

ICON = (
    "data:image/svg+xml,%3Csvg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 16 16'%3E%3Crect "
    "width='16' height='16' rx='3' fill='%23174a6e'/%3E"
    "%3Ccircle cx='8' cy='10' r='3' fill='white'/%3E%3C/svg%3E"
)


def serve(case: str | None, port: int, browser: bool) -> None:
    """Until Ctrl-C. With no `port`, any that is free is taken."""
    folder, token = starts.folder_for(case), secrets.token_urlsafe(24)
    workspace = Workspace(folder)
    with text_files.confined(folder), _listening(port) as listener, warnings.catch_warnings():
        warnings.simplefilter("ignore", ResultWarning)  # the page shows them
        warnings.filterwarnings(
            "ignore", module="joblib"
        )  # it tells of each study that is cancelled
        if case:
            workspace.take(starts.from_name(folder, case))
        port = listener.getsockname()[1]
        address = f"http://{HOST}:{port}/?token={token}"
        guard = Guard(_app(workspace, token), port, token, f"/_nicegui/{nicegui.__version__}/")
        print(address, flush=True)
        print(f"The page works in {folder}. To stop it, press Ctrl-C here.", file=sys.stderr)
        if browser:
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        config = uvicorn.Config(
            guard, log_level="error", proxy_headers=False, timeout_graceful_shutdown=1
        )
        with suppress(KeyboardInterrupt):
            uvicorn.Server(config).run([listener])


def _listening(port: int) -> socket.socket:
    try:
        listener = socket.create_server((HOST, port))
    except (OSError, OverflowError) as error:
        remedy = "Choose another, from 1024 to 65535, or leave --port out."
        cause = "is taken, or not allowed" if isinstance(error, OSError) else "is not a port"
        raise InputError("--port", f"{port} {cause}. {remedy}") from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)  # or small messages wait 40 ms
    return listener


def _drop_tabs() -> None:
    """NiceGUI would else wait two seconds for them, and then complain."""
    for client in list(nicegui.Client.instances.values()):
        client.delete()


def _app(workspace: Workspace, token: str) -> FastAPI:
    app = FastAPI(openapi_url=None)
    nicegui.app.config.socket_io_js_query_params = {"token": token}
    nicegui.app.on_startup(workspace.live.start)
    nicegui.app.on_shutdown(workspace.stop)
    nicegui.app.on_shutdown(_drop_tabs)
    frame.add_assets()

    @ui.page("/", response_timeout=30)
    async def page() -> None:  # so that it is built on the server's own thread
        frame.build(workspace, token)

    ui.run_with(
        app,
        title="coverlife",
        favicon=ICON,
        language="en-US",
        tailwind=False,
        binding_refresh_interval=None,
        reconnect_timeout=30,
        gzip_middleware_factory=None,
        show_welcome_message=False,
    )
    return app
