"""A season from OpenF1 to three leaderboard tables: dlt loads DuckDB, and dbt builds and tests the models.

Usage: dlt_dbt.py OPENF1_URL SEASON FOLDER
"""

import os
import sys
from collections.abc import Iterator
from pathlib import Path

import dlt
import requests
from dbt.cli.main import dbtRunner

url, season, folder = sys.argv[1:]
database = os.environ["BENCH_DATABASE"] = f"{folder}/f1.duckdb"
http = requests.Session()
Rows = list[dict[str, object]]


def fetch(endpoint: str, **filters: object) -> Rows:
    reply = http.get(f"{url}/{endpoint}", params=filters, timeout=30)
    if reply.status_code == 404:
        return []
    reply.raise_for_status()
    return list(reply.json())


sessions = fetch("sessions", year=season)


def by_meeting(endpoint: str) -> Iterator[Rows]:
    for key in dict.fromkeys(session["meeting_key"] for session in sessions):
        yield fetch(endpoint, meeting_key=key)


# By default each lap's three lists would become child tables, which is many times slower.
resources = [
    dlt.resource(rows, name=name, write_disposition="replace", max_table_nesting=0)
    for name, rows in {"sessions": sessions, "drivers": by_meeting("drivers"), "laps": by_meeting("laps")}.items()
]
pipeline = dlt.pipeline(
    "openf1", pipelines_dir=f"{folder}/dlt", destination=dlt.destinations.duckdb(database), dataset_name="bronze"
)
pipeline.run(resources, loader_file_format="parquet")

project = str(Path(__file__).with_name("dbt"))
paths = ["--project-dir", project, "--profiles-dir", project, "--target-path", f"{folder}/dbt", "--log-path", folder]
result = dbtRunner().invoke(["build", "--no-send-anonymous-usage-stats", "--no-version-check", *paths])
if not result.success:
    sys.exit(f"dbt failed: {result.exception or result.result}")
