"""One race from OpenF1 to three leaderboard tables, as a PySpark medallion job on Delta Lake.

Usage: spark_delta.py OPENF1_URL SESSION_KEY FOLDER DELTA_CLASS_PATH
"""

import os
import sys

import requests
from pyspark.sql import DataFrame, SparkSession, Window
from pyspark.sql import functions as F

url, session_key, folder, delta_jars = sys.argv[1:]
cores = str(os.cpu_count())

# Tuned for small data as its users would: the defaults of 200 and 50 partitions are much slower.
spark = (
    SparkSession.Builder()
    .master("local[*]")
    .config("spark.driver.extraClassPath", delta_jars)
    .config("spark.sql.extensions", "io.delta.sql.DeltaSparkSessionExtension")
    .config("spark.sql.catalog.spark_catalog", "org.apache.spark.sql.delta.catalog.DeltaCatalog")
    .config("spark.sql.shuffle.partitions", cores)
    .config("spark.databricks.delta.snapshotPartitions", cores)
    .config("spark.ui.enabled", "false")
    .getOrCreate()
)


def write(rows: DataFrame, table: str) -> None:
    rows.write.format("delta").mode("overwrite").save(f"{folder}/{table}")


def read(table: str) -> DataFrame:
    return spark.read.format("delta").load(f"{folder}/{table}")


for endpoint in ("sessions", "drivers", "laps"):
    reply = requests.get(f"{url}/{endpoint}", params={"session_key": session_key}, timeout=30)
    reply.raise_for_status()
    with open(f"{endpoint}.json", "wb") as landed:
        landed.write(reply.content)
    raw = spark.read.option("multiLine", True).json(f"{endpoint}.json")
    write(raw.withColumn("ingested_at", F.current_timestamp()), f"bronze/{endpoint}")

driver = ["session_key", "driver_number"]
drivers = read("bronze/drivers").dropDuplicates(driver).select(*driver, "full_name", "team_name")
sessions = read("bronze/sessions").select("session_key", "session_name")
laps = (
    read("bronze/laps")
    .dropDuplicates([*driver, "lap_number"])
    .select(*driver, "lap_number", "is_pit_out_lap", F.col("lap_duration").alias("lap_duration_s"))
    .join(drivers, driver, "left")
    .join(sessions, "session_key", "left")
    .withColumn("is_valid_lap", (F.col("lap_duration_s") >= 60) & ~F.coalesce("is_pit_out_lap", F.lit(False)))
)
write(laps, "silver/enriched_laps")

valid = read("silver/enriched_laps").where("is_valid_lap")
session = Window.partitionBy("session_key")
by_driver = valid.groupBy(*driver, "full_name", "team_name").agg(
    F.min("lap_duration_s").alias("fastest_lap_s"),
    F.avg("lap_duration_s").alias("avg_lap_time_s"),
    F.median("lap_duration_s").alias("median_lap_time_s"),
    F.stddev("lap_duration_s").alias("lap_consistency_s"),
    F.count("*").alias("total_valid_laps"),
)
position = F.dense_rank().over(session.orderBy("fastest_lap_s"))
write(by_driver.withColumn("position_rank", position), "gold/driver_performance_metrics")

by_team = valid.groupBy("session_key", "team_name").agg(
    F.min("lap_duration_s").alias("best_lap_s"),
    F.avg("lap_duration_s").alias("avg_team_pace_s"),
    F.count("*").alias("total_valid_laps"),
)
rank = F.dense_rank().over(session.orderBy("best_lap_s"))
write(by_team.withColumn("constructor_rank", rank), "gold/constructor_standings")

last_five = Window.partitionBy(*driver).orderBy("lap_number").rowsBetween(-4, 0)
write(valid.withColumn("rolling_avg_5lap_s", F.avg("lap_duration_s").over(last_five)), "gold/lap_progression")
spark.stop()
