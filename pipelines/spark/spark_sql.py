"""Turns a table's SQL from DuckDB's dialect into Spark's, so that each table is defined once."""

import re
from collections.abc import Collection, Mapping
from typing import NamedTuple

import sqlglot
from sqlglot import exp
from sqlglot.errors import ErrorLevel, UnsupportedError

Scalar = str | float | bool | None


def view_name(table: str) -> str:
    """Spark's temporary views have no schema, so `silver.laps` is `silver__laps`."""
    return table.replace(".", "__")


def spark_type(duckdb_type: str) -> str:
    return exp.DataType.build(duckdb_type, dialect="duckdb").sql("spark")


def to_spark(sql: str, views: Collection[str], variables: Mapping[str, Scalar]) -> str:
    query = sqlglot.parse_one(sql, read="duckdb")
    for table in list(query.find_all(exp.Table)):
        name = f"{table.db}.{table.name}".lower()
        if name in views:
            table.replace(exp.table_(view_name(name), alias=table.alias or table.name))
    for select in list(query.find_all(exp.Select)):
        _spell_out_whole_rows(select)
    for call in reversed(list(query.find_all(exp.Func))):
        _replace_call(call, variables)
    return query.sql("spark", unsupported_level=ErrorLevel.RAISE, comments=False)


class Step(NamedTuple):
    name: str
    sql: str
    is_materialized: bool


def in_steps(sql: str) -> tuple[list[Step], str]:
    """Takes out a chain of CTEs that has a materialized one, and gives it with the query that is left.

    Spark copies a CTE into each place that reads it, which a long chain multiplies past what it can plan.
    """
    query = sqlglot.parse_one(sql, read="duckdb")
    chain = query.find(exp.With)
    if not chain or chain.recursive or not any(cte.args.get("materialized") for cte in chain.expressions):
        return [], sql
    steps = [
        Step(cte.alias, cte.this.sql("duckdb"), bool(cte.args.get("materialized"))) for cte in chain.pop().expressions
    ]
    return steps, query.sql("duckdb")


def _spell_out_whole_rows(select: exp.Select) -> None:
    """In DuckDB, `select raw from t as raw` is each row as a struct."""
    source = select.args.get("from_")
    alias = source.this.alias if source else ""
    for column in list(select.expressions):
        if alias and isinstance(column, exp.Column) and not column.table and column.name == alias:
            row = exp.Anonymous(this="struct", expressions=[exp.column(exp.Star(), alias)])
            column.replace(exp.alias_(row, alias))


def _replace_call(call: exp.Func, variables: Mapping[str, Scalar]) -> None:
    """The functions that sqlglot leaves as they are, or gives a near equivalent for."""
    if isinstance(call, exp.UnixToTime) and call.args.get("scale") == exp.UnixToTime.MILLIS:
        # DuckDB's epoch_ms goes both ways. A distributed table may only use it on a timestamp.
        call.replace(exp.Anonymous(this="unix_millis", expressions=[call.this]))
    elif isinstance(call, exp.Anonymous) and call.name.lower() == "getvariable":
        call.replace(exp.convert(variables.get(call.expressions[0].name)))
    elif isinstance(call, exp.Anonymous) and call.name.lower() == "json_exists":
        document, path = call.expressions
        key = re.fullmatch(r"\$\.(\w+)", path.name) if path.is_string else None
        if not key:
            raise UnsupportedError("json_exists takes only a top-level key, such as '$.speed'")
        keys = exp.Anonymous(this="json_object_keys", expressions=[document])
        call.replace(exp.Anonymous(this="array_contains", expressions=[keys, exp.Literal.string(key[1])]))
