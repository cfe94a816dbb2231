"""Great Expectations' part: validating the findings, and drawing its Data Docs. Importing this takes seconds."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import great_expectations as gx
import pandas as pd
from great_expectations.data_context.types.base import (
    DataContextConfig,
    InMemoryStoreBackendDefaults,
    ProgressBarsConfig,
)
from great_expectations.expectations import ExpectColumnValuesToBeBetween
from great_expectations.render.renderer import ValidationResultsPageRenderer
from great_expectations.render.view import DefaultJinjaPageView

from bolletta.judge.verdicts import KEPT_ROWS, Finding, Verdict

# One view, so that its templates are compiled once. Our frame replaces the one that loads scripts from the web.
_VIEW = DefaultJinjaPageView(custom_views_directory=str(Path(__file__).with_name("templates")))
_RESULT_FORMAT = {
    "result_format": "SUMMARY",
    "unexpected_index_column_names": ["subject"],
    "partial_unexpected_count": KEPT_ROWS,
}


def judge(findings: Sequence[Finding], title: str) -> tuple[list[Verdict], str]:
    """The verdicts, and the Data Docs page."""
    config = DataContextConfig(
        store_backend_defaults=InMemoryStoreBackendDefaults(init_temp_docs_sites=False),
        analytics_enabled=False,
        progress_bars=ProgressBarsConfig(globally=False),
    )
    context = gx.get_context(project_config=config, mode="ephemeral")
    asset = context.data_sources.add_pandas("bolletta").add_dataframe_asset("measures")
    batch = asset.add_batch_definition_whole_dataframe("furthest_rows").get_batch({"dataframe": _frame(findings)})
    suite = gx.ExpectationSuite(title, expectations=[_expectation(finding) for finding in findings])
    validation = batch.validate(suite, result_format=_RESULT_FORMAT)
    results = {_check_name(result): result for result in validation.results}
    verdicts = [_verdict(finding, results[finding.check.name]) for finding in findings]
    return verdicts, _data_docs(validation, verdicts, title)


def _frame(findings: Sequence[Finding]) -> Any:
    """A column for each check. One whose SQL crashed has none, so its expectation cannot pass."""
    measured = [finding for finding in findings if not finding.error]
    rows = [{"subject": "all the rest"} | {finding.check.name: 0.0 for finding in measured}]
    rows += [{"subject": subject, each.check.name: measure} for each in measured for subject, measure in each.rows]
    return pd.DataFrame(rows)


def _expectation(finding: Finding) -> Any:
    check = finding.check
    return ExpectColumnValuesToBeBetween(
        column=check.name,
        min_value=-check.tolerance,
        max_value=check.tolerance,
        description=check.expectation,
        severity="critical" if check.blocking else "warning",
    )


def _check_name(result: Any) -> str:
    return str(result.expectation_config.kwargs["column"])


def _verdict(finding: Finding, result: Any) -> Verdict:
    if error := finding.error or _exception_message(result.exception_info):
        return Verdict(finding, "crashed", error=error)
    if result.success:
        return Verdict(finding, "passed")
    rows = result.result["partial_unexpected_index_list"]
    return Verdict(finding, "failed", [(row["subject"], row[finding.check.name]) for row in rows])


def _exception_message(info: Any) -> str | None:
    """It comes either flat, or with an entry for each metric that raised."""
    entries = [info] if "raised_exception" in info else info.values()
    return next((str(entry["exception_message"]) for entry in entries if entry["raised_exception"]), None)


def _data_docs(validation: Any, verdicts: Sequence[Verdict], title: str) -> str:
    # GX would list bare values, with percentages of the kept rows alone, and a traceback for a crash.
    # The page gives the furthest measure, the subjects and the cause instead.
    judged = {verdict.check.name: verdict for verdict in verdicts if verdict.outcome != "crashed"}
    validation.results = [result for result in validation.results if _check_name(result) in judged]
    for result in validation.results:
        verdict = judged[_check_name(result)]
        furthest = next((measure for _, measure in verdict.finding.rows), 0)
        result.result = {"observed_value": verdict.show(furthest)}
    document = ValidationResultsPageRenderer().render(validation)
    worst_first = sorted(verdicts, key=lambda verdict: (verdict.outcome == "passed", not verdict.blocking))
    page = _VIEW.render(document, template="data_docs.html", verdicts=worst_first, title=title, kept_rows=KEPT_ROWS)
    return str(page)
