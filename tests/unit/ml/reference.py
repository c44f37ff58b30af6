"""Writes reference.json: scikit-learn's results on synthetic.sql. Needs duckdb, pandas and scikit-learn."""

import json
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd
import sklearn
from scipy.stats import f_oneway
from scipy.stats.contingency import association
from sklearn import metrics
from sklearn.compose import ColumnTransformer, TransformedTargetRegressor
from sklearn.dummy import DummyRegressor
from sklearn.ensemble import (
    HistGradientBoostingClassifier,
    HistGradientBoostingRegressor,
    RandomForestClassifier,
    RandomForestRegressor,
)
from sklearn.impute import SimpleImputer
from sklearn.linear_model import ElasticNet, LinearRegression, LogisticRegression
from sklearn.preprocessing import MinMaxScaler, OneHotEncoder, RobustScaler, StandardScaler
from sklearn.svm import LinearSVC
from sklearn.tree import DecisionTreeClassifier, DecisionTreeRegressor

HERE = Path(__file__).parent
NUMBERS = ["speed", "wear", "fuel", "noise"]
SCALERS = {"robust": RobustScaler, "minmax": MinMaxScaler, "standard": StandardScaler}
BOOSTING = {"max_iter": 30, "max_depth": 3, "max_leaf_nodes": None, "min_samples_leaf": 1, "l2_regularization": 1}

rows = duckdb.sql((HERE / "synthetic.sql").read_text()).df()
train, test = rows[~rows.is_test], rows[rows.is_test]
raw = train[NUMBERS], test[NUMBERS]
with_tyre = [part[[*NUMBERS, "tyre"]].astype({"tyre": "category"}) for part in (train, test)]


def encoded(scaling):
    one_hot = OneHotEncoder(categories=[train.tyre.value_counts().index.to_list()], drop="first")
    encoder = ColumnTransformer([("numbers", SCALERS[scaling](), NUMBERS), ("tyre", one_hot, ["tyre"])])
    fill = SimpleImputer(strategy="median").fit(train[NUMBERS])
    both = [part.assign(fuel=fill.transform(part[NUMBERS])[:, 2]) for part in (train, test)]
    return encoder.fit_transform(both[0]), encoder.transform(both[1])


def figures(label, model, features):
    model.fit(features[0], train[label])
    actual, predicted = test[label], model.predict(features[1])
    precision, recall, f1, _ = metrics.precision_recall_fscore_support(actual, predicted, average="weighted")
    found = {"accuracy": metrics.accuracy_score(actual, predicted), "precision": precision, "recall": recall, "f1": f1}
    found["confusion"] = metrics.confusion_matrix(actual, predicted).ravel()
    if hasattr(model, "predict_proba"):
        chances = model.predict_proba(features[1])
        ranked = chances[:, 1] if label == "wins" else chances
        found["roc_auc"] = metrics.roc_auc_score(actual, ranked, multi_class="ovr", average="weighted")
        found["log_loss"] = metrics.log_loss(actual, chances)
    if hasattr(model, "feature_importances_"):
        found["importance"] = model.feature_importances_
    return {name: np.round(value, 5).tolist() for name, value in found.items()}


def logistic(strength, l1_share, **more):
    inverse = 1 / (strength * len(train))
    return LogisticRegression(C=inverse, l1_ratio=l1_share, solver="saga", tol=1e-9, max_iter=50000, **more)


def results(label):
    boosting = HistGradientBoostingClassifier(**BOOSTING)
    # A large intercept_scaling all but removes liblinear's penalty on the intercept.
    svm = LinearSVC(C=1 / (0.01 * len(train)), intercept_scaling=100, dual=False, tol=1e-9)
    return {
        "ridge": figures(label, logistic(0.01, 0), encoded("robust")),
        "elastic_net": figures(label, logistic(0.02, 0.5), encoded("standard")),
        "lasso": figures(label, logistic(0.005, 1), encoded("minmax")),
        "weighted": figures(label, logistic(0.01, 0, class_weight="balanced"), encoded("robust")),
        "svm": figures(label, svm, encoded("robust")),
        "tree": figures(label, DecisionTreeClassifier(max_depth=4, min_samples_leaf=20, random_state=0), raw),
        "forest": figures(label, RandomForestClassifier(100, max_depth=6, random_state=0), raw),
        "boosting": figures(label, boosting, with_tyre),
    }


def errors(model, features):
    predicted = model.fit(features[0], train.lap_s).predict(features[1])
    return {
        "mae": round(metrics.mean_absolute_error(test.lap_s, predicted), 5),
        "rmse": round(metrics.root_mean_squared_error(test.lap_s, predicted), 5),
    }


def elastic_net(strength, l1_share):
    net = ElasticNet(alpha=strength, l1_ratio=l1_share, tol=1e-9)
    return TransformedTargetRegressor(net, transformer=StandardScaler())


def regressions():
    return {
        "baseline": errors(DummyRegressor(strategy="median"), raw),
        "least_squares": errors(LinearRegression(), encoded("robust")),
        "elastic_net": errors(elastic_net(0.1, 0.5), encoded("standard")),
        "lasso": errors(elastic_net(0.02, 1), encoded("minmax")),
        "tree": errors(DecisionTreeRegressor(max_depth=4, min_samples_leaf=20, random_state=0), raw),
        "forest": errors(RandomForestRegressor(100, max_depth=6, max_features="sqrt", random_state=0), raw),
        "boosting": errors(HistGradientBoostingRegressor(**BOOSTING), with_tyre),
    }


def correlations():
    groups = [part.speed for _, part in train.groupby("pack")]
    between = f_oneway(*groups).statistic * (len(groups) - 1)
    return {
        "speed_with_speed_again": round(train.speed.corr(train.speed_again), 5),
        "speed_with_lap_s": round(abs(train.speed.corr(train.lap_s)), 5),
        "speed_with_pack": round(np.sqrt(between / (between + len(train) - len(groups))), 5),
        "tyre_with_pack": round(association(pd.crosstab(train.tyre, train.pack)), 5),
    }


reference = {"scikit_learn": sklearn.__version__, "correlations": correlations()}
reference |= {label: results(label) for label in ("wins", "pack")}
reference["lap_s"] = regressions()
(HERE / "reference.json").write_text(json.dumps(reference, indent=2) + "\n")
