"""Runs the pinned MiniStack, with three changes that keep its saved state whole.

1. It stops when its input closes, so it saves even if its parent is killed.
2. It saves into a new folder, and names that folder state.new once it is complete.
3. What it renames has been flushed to the disk.

saved-state.ts puts the new folder in place.

Its API Gateway also takes a body without a Content-Type, as `curl -T` sends it, for text. That is changed too.
"""

import contextlib
import os
import shutil
import signal
import threading

from ministack import app
from ministack.core import persistence
from ministack.services import apigateway_v1

STATE_DIR = persistence.STATE_DIR
rename = os.replace
media_type_matches = apigateway_v1._media_type_matches


def flush(path: str) -> None:
    with contextlib.suppress(OSError):
        handle = os.open(path, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)


def replace_durably(source: str, target: str, **options: int) -> None:
    flush(source)
    rename(source, target, **options)
    flush(os.path.dirname(target))


def save_whole(services: dict) -> None:
    from ministack.services import lambda_svc

    draft = STATE_DIR + ".draft"
    persistence.STATE_DIR = draft
    lambda_svc.CODE_BLOB_DIR = os.path.join(draft, "lambda-blobs")
    shutil.rmtree(draft, ignore_errors=True)
    persistence.save_all(services)
    if services and all(os.path.exists(os.path.join(draft, name + ".json")) for name in services):
        os.replace(draft, STATE_DIR + ".new")


def matches_as_on_aws(media_type: str | None, patterns: list) -> bool:
    return media_type_matches(media_type or "application/json", patterns)


def stop_when_input_closes() -> None:
    while os.read(0, 1):
        pass
    signal.raise_signal(signal.SIGTERM)


os.replace = replace_durably
app.save_all = save_whole
apigateway_v1._media_type_matches = matches_as_on_aws
threading.Thread(target=stop_when_input_closes, daemon=True).start()
app.main()
