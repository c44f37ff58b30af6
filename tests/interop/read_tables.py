"""Copies tables to Parquet through another engine. Usage: read_tables.py READER REQUESTS_FILE [DELTA_CLASS_PATH]

A request has `lake`, `table`, `output` and perhaps `version`. With `write`, the engine first tries that change to the
table. A request that fails leaves `<output>.error`.
"""

import json
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path


def folder_of(request):
    return str(Path(request["lake"], *request["table"].split(".")))


def delta_rs():
    from deltalake import DeltaTable, write_deltalake
    from pyarrow import parquet

    writes = {
        "append": lambda table: write_deltalake(table, table.to_pyarrow_table(engine="datafusion"), mode="append"),
        "optimize": lambda table: table.optimize.compact(),
        "vacuum": lambda table: table.vacuum(retention_hours=0, enforce_retention_duration=False, dry_run=False),
    }

    def copy(request):
        table = DeltaTable(folder_of(request), version=request.get("version"))
        if "write" in request:
            writes[request["write"]](table)
        rows = table.to_pyarrow_table(engine="datafusion")
        parquet.write_table(rows, f"{request['output']}/rows.parquet")

    return copy


def duckdb_catalog():
    import duckdb

    def copy(request):
        with duckdb.connect(f"{request['lake']}/f1.duckdb", read_only=True) as catalog:
            catalog.sql(f"from {request['table']}").write_parquet(f"{request['output']}/rows.parquet")

    return copy


def spark_delta():
    from pyspark.sql import SparkSession

    settings = {
        "spark.driver.extraClassPath": sys.argv[3],
        "spark.sql.extensions": "io.delta.sql.DeltaSparkSessionExtension",
        "spark.sql.catalog.spark_catalog": "org.apache.spark.sql.delta.catalog.DeltaCatalog",
        "spark.sql.parquet.outputTimestampType": "TIMESTAMP_MICROS",
        "spark.sql.warehouse.dir": str(Path(sys.argv[2]).parent),
        "spark.databricks.delta.retentionDurationCheck.enabled": "false",
        "spark.ui.enabled": "false",
        "spark.ui.showConsoleProgress": "false",
        # The rest only shortens the start of many tiny jobs.
        "spark.driver.extraJavaOptions": "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC",
        "spark.databricks.delta.snapshotPartitions": "1",
        "spark.sql.shuffle.partitions": "1",
        "spark.sql.codegen.wholeStage": "false",
        "spark.sql.adaptive.enabled": "false",
    }
    spark = SparkSession.builder.master("local[2]").config(map=settings).getOrCreate()
    writes = {
        "append": "insert into {0} select * from {0}",
        "optimize": "optimize {0}",
        "vacuum": "vacuum {0} retain 0 hours",
    }

    def copy(request):
        if "write" in request:
            spark.sql(writes[request["write"]].format(f"delta.`{folder_of(request)}`")).collect()
        options = {"versionAsOf": request["version"]} if "version" in request else {}
        rows = spark.read.format("delta").options(**options).load(folder_of(request))
        rows.write.mode("overwrite").parquet(request["output"])

    return copy


def attempt(request):
    Path(request["output"]).mkdir()
    try:
        copy(request)
    except Exception as error:
        Path(f"{request['output']}.error").write_text(str(error)[:2000])


copy = {"delta-rs": delta_rs, "duckdb": duckdb_catalog, "spark": spark_delta}[sys.argv[1]]()
with ThreadPoolExecutor(2) as pool:
    list(pool.map(attempt, json.loads(Path(sys.argv[2]).read_text())))
