"""Runs one table's SQL over Parquet files and writes the result as Parquet. It checks and commits nothing."""

import locale
import os
import re
import threading
import time
from typing import TypedDict

from pyspark.sql import SparkSession
from spark_faults import Fault, summarise
from spark_sql import Scalar, in_steps, spark_type, to_spark, view_name
from sqlglot.errors import SqlglotError

UTF8_LOCALE = "C.UTF-8"
# What makes Spark's answers DuckDB's. Everything else is left to spark-defaults.conf.
SEMANTICS = {
    "spark.sql.session.timeZone": "UTC",
    "spark.sql.ansi.enabled": "true",
    "spark.sql.files.ignoreCorruptFiles": "false",
    "spark.sql.files.ignoreMissingFiles": "false",
    "spark.sql.parquet.outputTimestampType": "TIMESTAMP_MICROS",
    "spark.sql.parquet.datetimeRebaseModeInRead": "CORRECTED",
    "spark.sql.parquet.datetimeRebaseModeInWrite": "CORRECTED",
    "spark.ui.showConsoleProgress": "false",
    # In the C locale, which services often have, a JVM cannot open a path that is not ASCII.
    "spark.executorEnv.LC_ALL": UTF8_LOCALE,
}
ON_LOOPBACK = {"spark.driver.host": "127.0.0.1", "spark.driver.bindAddress": "127.0.0.1", "spark.ui.enabled": "false"}


class Column(TypedDict):
    type: str


class Source(TypedDict):
    name: str
    paths: list[str]
    columns: dict[str, Column]


class View(TypedDict):
    name: str
    sql: str


class Job(TypedDict):
    table: str
    sources: list[Source]
    views: list[View]
    variables: dict[str, Scalar]
    sql: str
    output: str
    s3a: dict[str, str] | None


class Session:
    def __init__(self, master: str, wait_s: float) -> None:
        self.master = master
        self.wait_s = wait_s
        if locale.nl_langinfo(locale.CODESET) != "UTF-8":
            os.environ["LC_ALL"] = UTF8_LOCALE
        builder = SparkSession.Builder().master(master).appName("f1lake")
        is_here = re.match(r"local|spark://(127\.0\.0\.1|localhost):", master)
        for key, value in (SEMANTICS | ON_LOOPBACK if is_here else SEMANTICS).items():
            builder = builder.config(key, value)
        self.spark = builder.getOrCreate()

    def run(self, job: Job) -> None:
        if job["s3a"] is not None:
            self._use_s3a(job["s3a"])
        finished, starved = threading.Event(), threading.Event()
        if not self.master.startswith("local"):
            threading.Thread(target=self._cancel_if_starved, args=(finished, starved), daemon=True).start()
        try:
            self._write(job)
        except SqlglotError as error:
            raise Fault(
                "failed",
                f"{job['table']} has SQL that cannot be put in Spark's dialect: {summarise(error)}. "
                "Reword it, or take `distributed` out of its declaration.",
            ) from error
        except Exception as error:
            if starved.is_set():
                raise Fault(
                    "unavailable",
                    f"{self.master} gave no executor for {self.wait_s:g} s. Start or free its workers, raise "
                    "F1LAKE_SPARK_WAIT_S, or use --engine duckdb.",
                ) from error
            needs = "sees the lake at the same path" if job["s3a"] is None else "can reach the bucket through s3a"
            raise Fault(
                "failed",
                f"{job['table']} failed on Spark: {summarise(error)}. Nothing of this build was published. Check its "
                f"SQL and that every worker {needs}, or use --engine duckdb.",
            ) from error
        finally:
            finished.set()

    def _use_s3a(self, settings: dict[str, str]) -> None:
        jvm = self.spark.sparkContext._jvm
        assert jvm
        loader = jvm.java.lang.Thread.currentThread().getContextClassLoader()
        if loader.getResource("org/apache/hadoop/fs/s3a/S3AFileSystem.class") is None:
            package = f"org.apache.hadoop:hadoop-aws:{jvm.org.apache.hadoop.util.VersionInfo.getVersion()}"
            raise Fault(
                "setup",
                "Spark needs Hadoop's S3 jars for a lake in a bucket, and has none. Add the line "
                f"`spark.jars.packages {package}` to $SPARK_CONF_DIR/spark-defaults.conf, or use --engine duckdb.",
            )
        hadoop = self.spark.sparkContext._jsc.hadoopConfiguration()
        for key, value in settings.items():
            if not self.spark.sparkContext.getConf().contains(f"spark.hadoop.{key}"):
                hadoop.set(key, value)

    def _write(self, job: Job) -> None:
        scheme = "file://" if job["s3a"] is None else ""
        for source in job["sources"]:
            # With the schema given, a column that an older file lacks reads as null.
            schema = ", ".join(f"`{name}` {spark_type(column['type'])}" for name, column in source["columns"].items())
            patterns = [scheme + re.sub(r"[][{}*?\\]", r"\\\g<0>", path) for path in source["paths"]]
            self.spark.read.schema(schema).parquet(*patterns).createOrReplaceTempView(source["name"])
        names = [view["name"] for view in job["views"]]
        for view in job["views"]:
            rows = self.spark.sql(to_spark(view["sql"], names, job["variables"]))
            rows.createOrReplaceTempView(view_name(view["name"]))
        self.spark.sparkContext.setJobDescription(job["table"])
        steps, rest = in_steps(job["sql"])
        for step in steps:
            rows = self.spark.sql(to_spark(step.sql, names, job["variables"]))
            (rows.localCheckpoint() if step.is_materialized else rows).createOrReplaceTempView(step.name)
        self.spark.sql(to_spark(rest, names, job["variables"])).write.parquet(scheme + job["output"])

    def _cancel_if_starved(self, finished: threading.Event, starved: threading.Event) -> None:
        """Spark waits for ever on a cluster with no free worker, and the lake would stay locked."""
        context = self.spark.sparkContext
        last_seen = time.monotonic()
        while not finished.wait(1):
            # The driver counts as one.
            if len(context._jsc.sc().statusTracker().getExecutorInfos()) > 1:
                last_seen = time.monotonic()
            elif time.monotonic() - last_seen > self.wait_s:
                starved.set()
                context.cancelAllJobs()
