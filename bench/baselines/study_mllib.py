"""The podium study's three grid searches in Spark MLlib, on every core. Usage: study_mllib.py TABLE GRIDS"""

import json
import os
import sys
from typing import Any

from pyspark.ml import Pipeline
from pyspark.ml.classification import LinearSVC, LogisticRegression, RandomForestClassifier
from pyspark.ml.evaluation import BinaryClassificationEvaluator, MulticlassClassificationEvaluator
from pyspark.ml.feature import Imputer, OneHotEncoder, StringIndexer, VectorAssembler
from pyspark.ml.tuning import CrossValidator, ParamGridBuilder
from pyspark.sql import SparkSession
from pyspark.sql import functions as F

NUMBERS = ["year", "alt", "grid", "laps", "number", "q1_millsec", "race_month"]
CATEGORIES = ["country", "driver_nationality", "constructor_nationality"]
INDEXES = [f"{name}_index" for name in CATEGORIES]
ONE_HOT = [f"{name}_one_hot" for name in CATEGORIES]
PARAMETERS = {
    "regularisation": "regParam",
    "l1Share": "elasticNetParam",
    "iterations": "maxIter",
    "depth": "maxDepth",
    "trees": "numTrees",
}

cores = os.cpu_count() or 1
spark = (
    SparkSession.Builder()
    .master("local[*]")
    .config("spark.driver.memory", "4g")
    .config("spark.sql.shuffle.partitions", cores)
    .config("spark.ui.enabled", "false")
    .getOrCreate()
)
table = spark.read.parquet(sys.argv[1]).select(
    "is_test",
    *CATEGORIES,
    *(F.col(name).cast("double") for name in NUMBERS),
    F.col("top_3").cast("double").alias("label"),
)

# Encoded once and cached, which is quicker than encoding inside each fold.
encoding = Pipeline(
    stages=[
        Imputer(strategy="median", inputCols=NUMBERS, outputCols=NUMBERS),
        StringIndexer(inputCols=CATEGORIES, outputCols=INDEXES, handleInvalid="keep"),
        OneHotEncoder(inputCols=INDEXES, outputCols=ONE_HOT),
        VectorAssembler(inputCols=NUMBERS + ONE_HOT, outputCol="features"),
        VectorAssembler(inputCols=NUMBERS + INDEXES, outputCol="indexed"),
    ]
).fit(table.where("not is_test"))
encoded = encoding.transform(table).select("is_test", "features", "indexed", "label").cache()

models: dict[str, Any] = {
    "logistic": LogisticRegression(),
    "forest": RandomForestClassifier(featuresCol="indexed", maxBins=64, seed=1),
    "svm": LinearSVC(),
}
accuracy = MulticlassClassificationEvaluator(metricName="accuracy")
scores = []
for algorithm, settings in json.loads(sys.argv[2]).items():
    model, grid = models[algorithm], ParamGridBuilder()
    for name, values in settings.items():
        grid = grid.addGrid(model.getParam(PARAMETERS[name]), values)
    search = CrossValidator(
        estimator=model, estimatorParamMaps=grid.build(), evaluator=accuracy, numFolds=5, parallelism=cores, seed=1
    )
    predicted = search.fit(encoded.where("not is_test")).transform(encoded.where("is_test"))
    roc_auc = BinaryClassificationEvaluator().evaluate(predicted)
    scores.append({"algorithm": algorithm, "accuracy": accuracy.evaluate(predicted), "roc_auc": roc_auc})
print(json.dumps(scores))
spark.stop()
