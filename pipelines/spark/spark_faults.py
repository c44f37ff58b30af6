"""What can go wrong around Spark, in words that name the remedy. Imports nothing that may be missing."""

import os
import re
import shutil
import socket
from typing import Literal

CONNECT_TIMEOUT_S = 10
LONGEST_CAUSE = 400


class Fault(Exception):
    def __init__(self, kind: Literal["setup", "unavailable", "failed"], message: str) -> None:
        super().__init__(message)
        self.kind = kind


def summarise(error: BaseException) -> str:
    """One line of an error that may carry a Java stack trace, or a whole query plan."""
    lines = [line.strip(": ") for line in re.sub(r"\x1b\[\d*m", "", str(error)).splitlines()]
    telling = [line for line in lines if line and not line.startswith("An error occurred while calling")]
    return (telling[0] if telling else type(error).__name__)[:LONGEST_CAUSE].rstrip(".;")


def check_java() -> None:
    home = os.environ.get("JAVA_HOME")
    if not shutil.which("java", path=home and os.path.join(home, "bin")):
        raise Fault(
            "setup",
            f"--engine spark needs Java 17 or later, and there is none {'in JAVA_HOME' if home else 'on the PATH'}. "
            "Install it, set JAVA_HOME, or use --engine duckdb.",
        )


def check_master(master: str) -> None:
    """Spark itself takes a minute to give up on a standalone master."""
    if not master.startswith("spark://"):
        return
    for address in master.removeprefix("spark://").split(","):
        host, _, port = address.rpartition(":")
        try:
            socket.create_connection((host, int(port)), CONNECT_TIMEOUT_S).close()
            return
        except (OSError, OverflowError) as error:
            cause = error
    raise Fault(
        "unavailable",
        f"The Spark master {master} does not answer ({cause}). Start it, correct --spark-master, "
        "or use --engine duckdb.",
    )
