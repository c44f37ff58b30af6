-- The sources of results. Each has a mapping in this folder, and the lower rank wins a tied vote.
create macro source_rank(source) as list_position(['f1db', 'history', 'openf1'], source);

-- OpenF1's times are the official ones, where the history's are typed in.
create macro timing_rank(source) as list_position(['f1db', 'openf1', 'history'], source);

-- A status is in the history's words where it has the same outcome, since users' queries name them.
create macro wording_rank(source) as if(source = 'history', 0, source_rank(source));

-- What most sources say. A source that says nothing has no vote.
create macro voted(claim, rank) as mode(claim order by rank);

create macro source_title(source) as map {'f1db': 'F1DB', 'history': 'the history', 'openf1': 'OpenF1'}[source];
