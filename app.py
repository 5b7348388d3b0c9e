"""The WSGI entry: `gunicorn app:server`."""

import os
from pathlib import Path

from popproj.web.app import create_app

_data = os.environ.get("POPPROJ_DATA")
_offline = os.environ.get("POPPROJ_OFFLINE", "").lower() not in ("", "0", "false", "no", "off")
app = create_app(Path(_data) if _data else None, os.environ.get("POPPROJ_PREFIX", ""), _offline)
server = app.server
