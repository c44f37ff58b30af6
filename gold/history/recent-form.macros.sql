create macro races_in_form() as 24;

-- Beyond a point, a gap or a place measures a mishap and not pace.
create macro capped(amount, cap) as if(abs(amount) > cap, cap * sign(amount), amount);
create macro capped_place(place) as capped(place, 12);
create macro capped_gap(gap_pct) as if(gap_pct > 0, capped(gap_pct, 3), gap_pct);
create macro capped_teammate_gap(gap_pct) as capped(gap_pct, 1);

-- Weights and values are scaled to whole numbers, so that the order of a sum cannot move a digit.
create macro form_weight(half_life, races_ago, seasons_ago) as
    (1e6 * pow(0.5, races_ago / half_life + seasons_ago))::bigint;

-- The weighted mean of the values that are not null. The half-life is in races.
create macro decayed(amount, half_life, races_ago, seasons_ago) as round(
    sum((1e4 * amount)::bigint * form_weight(half_life, races_ago, seasons_ago))
    / nullif(sum(if(amount is null, 0, form_weight(half_life, races_ago, seasons_ago))), 0) / 1e4,
    4
);
