/**
 * SQL for the doubts with a `rank`: first those that are not settled, and of these the most recent. A lake that was last
 * written before doubts had a severity reads as having the default.
 */
export const RANKED_DOUBTS = `
    select * replace (coalesce(severity, 'marked') as severity), row_number() over (
        order by severity is not distinct from 'settled', season desc nulls last, race_ref desc nulls last,
            session_key desc nulls first, doubt
    ) as rank
    from (from gold.doubts union all by name select null::varchar as severity where false)`;
