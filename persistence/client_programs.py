"""Runs PostgreSQL's own programs, which make and read its backups."""

import os
import shutil
import subprocess

from domain.errors import PlenishError
from persistence.database import Database


def run_client(name: str, *arguments: str, on: Database | None = None, failure: str) -> str:
    """Its output. `failure` begins the message if it fails."""
    if not (program := shutil.which(name)):
        raise PlenishError(f"{name} is not installed, or not on the PATH. It comes with PostgreSQL's client package.")
    command, environment = [program, *arguments], dict(os.environ)
    if on is not None:
        url = on.server_url
        address = url._replace(drivername="postgresql", password=None).render_as_string().replace("+", "%20")
        command += ["--no-password", f"--dbname={address}"]
        if url.password:  # by the environment, where other users cannot read it
            environment["PGPASSWORD"] = str(url.password)
    ended = subprocess.run(command, env=environment, capture_output=True, encoding="utf-8", errors="replace")
    if ended.returncode:
        raise PlenishError(f"{failure}: {ended.stderr.strip()}")
    return ended.stdout
