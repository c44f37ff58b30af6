-- The sources of results. Each has a mapping in this folder, and a rank.
create macro source_rank(source) as list_position(['f1db', 'history', 'openf1'], source);

-- OpenF1's times are the official ones, where the history's are typed in.
create macro timing_rank(source) as list_position(['f1db', 'openf1', 'history'], source);

-- A status is in the history's words where it has the same outcome, since users' queries name them.
create macro wording_rank(source) as if(source = 'history', 0, source_rank(source));

create macro first_unless_outvoted(claims) as if(claims[2] = claims[3], claims[2], claims[1]);

-- The first source wins, unless the next two agree against it. One that says nothing has no vote.
create macro voted(claim, rank) as first_unless_outvoted(arg_min(claim, if(claim is null, null, rank), 3));

create macro source_title(source) as map {'f1db': 'F1DB', 'history': 'the history', 'openf1': 'OpenF1'}[source];
