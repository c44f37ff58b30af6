import { column } from "./column.js";
import { defineShape } from "./table.js";

// Every pipeline has these two. The engine gathers their rows from the builds of the other tables.

const rebuild_key = column.text("The row's value of the column that its table is rebuilt by, such as a session's key.");

export const quarantineTable = defineShape("gathered", {
  name: "silver.quarantine",
  description: "Current Bronze rows that Silver could not use, with the reason.",
  grain: "rejected row",
  key: [],
  columns: {
    table_name: column.text("The Silver table that the row was meant for."),
    reason: column.text("Why it could not be used."),
    source_row: column.text("The Bronze row as JSON."),
    source_url: column.text("Where the row came from."),
    load_id: column.text("The load that brought it."),
    rebuild_key,
  },
});

export const MOST_DOUBTS = 1000;

export const failedChecksTable = defineShape("gathered", {
  name: "silver.failed_checks",
  description: "Every row that a warning check finds in the current release, until the data or the check changes.",
  grain: "check and failing row",
  key: [],
  caveats: [`It keeps at most ${MOST_DOUBTS} rows for each check and \`rebuild_key\`.`],
  columns: {
    table_name: column.text("The table whose check failed."),
    check_name: column.text("What should be true."),
    doubt: column.text("What is wrong, as a sentence."),
    failing_row: column.text("The check's row as JSON."),
    rebuild_key,
  },
});
