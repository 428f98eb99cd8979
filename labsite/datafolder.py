"""The folder that holds a laboratory's database, files and keys."""

import os
import secrets
import tempfile
from pathlib import Path

# Under the home folder, so that starting from another directory never opens an empty laboratory by mistake.
LABORATORY_FOLDER = Path.home() / ".triplepoint" / "laboratory"
DEMO_FOLDER = Path.home() / ".triplepoint" / "demo"
SERVED_AT = "served-at"  # The file in which `serve` leaves its address, for links made by workers.


def write_whole(path: Path, content: bytes, *, replace: bool = False) -> None:
    """Write a private file that appears complete or not at all. An existing file stays unless `replace` is set."""
    path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
    descriptor, draft = tempfile.mkstemp(dir=path.parent, prefix=".draft-")
    try:
        with os.fdopen(descriptor, "wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        (os.replace if replace else os.link)(draft, path)
    except FileExistsError:
        pass  # Another process wrote it first.
    finally:
        Path(draft).unlink(missing_ok=True)


def secret_key(folder: Path) -> str:
    path = folder / "secret-key"
    if not path.exists():
        write_whole(path, secrets.token_urlsafe(50).encode())
    return path.read_text().strip()
