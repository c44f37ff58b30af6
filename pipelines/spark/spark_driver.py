"""Holds a Spark session for driver.ts. Usage: spark_driver.py MASTER WAIT_S

Says one line of JSON when it is ready, and one for each job that it reads. It ends when its input does, even in the
middle of a job, so a killed f1lake leaves no application behind.
"""

import json
import os
import queue
import sys
import threading
from typing import TYPE_CHECKING, TextIO

from spark_faults import Fault, check_java, check_master, summarise

if TYPE_CHECKING:
    from spark_session import Job, Session


def say(replies: TextIO, fault: Fault | None) -> None:
    print(json.dumps({"fault": fault and {"kind": fault.kind, "message": str(fault)}}), file=replies, flush=True)


def start(master: str, wait_s: float) -> "Session":
    try:
        from spark_session import Session
    except ImportError as error:
        raise Fault(
            "setup",
            f"--engine spark needs pyspark and sqlglot, but {sys.executable} says: {error}. Install them "
            "(pip install 'pyspark>=4' 'sqlglot>=30'), set F1LAKE_SPARK_PYTHON, or use --engine duckdb.",
        ) from error
    check_java()
    check_master(master)
    try:
        return Session(master, wait_s)
    except Exception as error:
        raise Fault(
            "failed",
            f"Spark did not start on {master}: {summarise(error)}. It needs Java 17 or later and a pyspark of the "
            "cluster's version. F1LAKE_LOG_LEVEL=debug shows its log.",
        ) from error


def main(master: str, wait_s: str) -> None:
    # The JVM inherits standard output, so the replies get a copy of their own.
    replies = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)
    jobs: queue.SimpleQueue[Job] = queue.SimpleQueue()

    def listen() -> None:
        for line in sys.stdin.buffer:
            jobs.put(json.loads(line))
        # The JVM stops its application when this process is gone.
        os._exit(0)

    threading.Thread(target=listen).start()
    try:
        session = start(master, float(wait_s))
    except Fault as fault:
        return say(replies, fault)
    say(replies, None)
    while True:
        try:
            session.run(jobs.get())
            say(replies, None)
        except Fault as fault:
            say(replies, fault)


if __name__ == "__main__":
    try:
        main(*sys.argv[1:])
    except BaseException as error:
        print(summarise(error), file=sys.stderr, flush=True)
        os._exit(1)
