"""The script that ``quakemag panel`` has ``panel serve`` run for each visitor."""

import os

import panel as pn

from quakemag_web import Workbench
from quakemag_web.served import UPLOAD_LIMIT

asked = pn.state.session_args.get("lang", [b""])[0].decode(errors="replace")
asked = asked or str(pn.state.headers.get("Accept-Language", ""))
Workbench(
    language="zh" if asked.lower().startswith("zh") else "en",
    fills_window=True,
    upload_limit_mb=float(os.environ.get(UPLOAD_LIMIT, Workbench.upload_limit_mb)),
).servable(title="quakemag")
