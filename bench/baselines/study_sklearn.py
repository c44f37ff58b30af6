"""The podium study's three grid searches in scikit-learn, on every core. Usage: study_sklearn.py TABLE GRIDS"""

import json
import sys

import pandas as pd
from sklearn.compose import make_column_transformer
from sklearn.ensemble import RandomForestClassifier
from sklearn.impute import SimpleImputer
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import accuracy_score, roc_auc_score
from sklearn.model_selection import GridSearchCV, StratifiedKFold
from sklearn.pipeline import Pipeline, make_pipeline
from sklearn.preprocessing import OneHotEncoder, OrdinalEncoder, StandardScaler
from sklearn.svm import LinearSVC

NUMBERS = ["year", "alt", "grid", "laps", "number", "q1_millsec", "race_month"]
CATEGORIES = ["country", "driver_nationality", "constructor_nationality"]

table, grids = pd.read_parquet(sys.argv[1]), json.loads(sys.argv[2])
train, test = table[~table.is_test], table[table.is_test]


def strengths(algorithm: str) -> list[float]:
    """The grid's penalties are per row, and scikit-learn's C is the inverse of one for all rows."""
    return [1 / (penalty * len(train)) for penalty in grids[algorithm]["regularisation"]]


one_hot = OneHotEncoder(handle_unknown="ignore")
searches = {
    # Only the slower solver takes an L1 share.
    "logistic": (
        one_hot,
        LogisticRegression(random_state=1),
        [
            {"model__C": strengths("logistic"), "model__l1_ratio": [share], "model__solver": [solver]}
            for share in grids["logistic"]["l1Share"]
            for solver in ["saga" if share else "lbfgs"]
        ],
    ),
    "forest": (
        OrdinalEncoder(handle_unknown="use_encoded_value", unknown_value=-1),
        RandomForestClassifier(random_state=1),
        [{"model__max_depth": grids["forest"]["depth"], "model__n_estimators": grids["forest"]["trees"]}],
    ),
    "svm": (
        one_hot,
        LinearSVC(random_state=1),
        [{"model__C": strengths("svm"), "model__max_iter": grids["svm"]["iterations"]}],
    ),
}

scores = []
for algorithm, (encoder, model, grid) in searches.items():
    numbers = make_pipeline(SimpleImputer(strategy="median"), StandardScaler())
    steps = Pipeline([("encode", make_column_transformer((numbers, NUMBERS), (encoder, CATEGORIES))), ("model", model)])
    folds = StratifiedKFold(5, shuffle=True, random_state=1)
    search = GridSearchCV(steps, grid, scoring="accuracy", cv=folds, n_jobs=-1).fit(train, train.top_3)
    margin = search.predict_proba(test)[:, 1] if algorithm == "forest" else search.decision_function(test)
    accuracy = accuracy_score(test.top_3, search.predict(test))
    scores.append({"algorithm": algorithm, "accuracy": accuracy, "roc_auc": roc_auc_score(test.top_3, margin)})
print(json.dumps(scores))
