-- The refs of what the history lacks, as near to Ergast's as rules and short lists can make them. The lists are
-- model-labelled.

-- A cell of one of the files that only give names.
create macro f1db_text(cell) as nullif(nfc_normalize(trim(replace(cell, chr(160), ' '))), '');

create macro f1db_countries() as table
    select
        f1db_text(id) as country_id,
        min(f1db_text(name)) as country,
        min(f1db_text(alpha2Code)) as country_code,
        min(strip_accents(f1db_text(demonym))) as nationality
    from bronze.raw_f1db_countries
    group by all;

create macro listed_driver_ref(f1db_id) as map {
    'birabongse-bhanudej': 'bira', 'teo-fabi': 'fabi', 'duane-carter': 'darter',
    'graham-hill': 'hill', 'jody-scheckter': 'scheckter', 'jose-froilan-gonzalez': 'gonzalez',
    'jerome-dambrosio': 'ambrosio', 'jim-rathmann': 'rathmann', 'michael-schumacher': 'michael_schumacher',
    'ralf-schumacher': 'ralf_schumacher', 'nelson-piquet': 'piquet', 'nelson-piquet-jr': 'piquet_jr',
    'peter-whitehead': 'whitehead', 'stirling-moss': 'moss', 'stuart-lewis-evans': 'lewis-evans',
    'aguri-suzuki': 'suzuki', 'markus-winkelhock': 'markus_winkelhock', 'mick-schumacher': 'mick_schumacher'
}[f1db_id];

create macro made_f1db_circuit_ref(f1db_id) as coalesce(
    map {
        'aida': 'okayama', 'ain-diab': 'ain-diab', 'buenos-aires': 'galvez', 'bugatti': 'lemans',
        'caesars-palace': 'las_vegas', 'clermont-ferrand': 'charade', 'east-london': 'george',
        'mont-tremblant': 'tremblant', 'paul-ricard': 'ricard', 'porto': 'boavista', 'rouen': 'essarts'
    }[f1db_id],
    made_circuit_ref(f1db_id)
);

-- In these seasons Ergast has a constructor for each of a marque's engines, such as lotus-climax.
create macro is_named_with_engine(marque, engine, season) as case marque
    when 'brabham' then season between 1964 and 1969 or engine = 'alfa-romeo' and season in (1976, 1979)
    when 'cooper' then season >= 1959
    when 'eagle' then true
    when 'lotus' then season between 1961 and 1971 and season <> 1970
    when 'march' then season = 1971
    when 'matra' then season between 1968 and 1969 and engine = 'ford'
    when 'mclaren' then season <= 1970
    when 'shadow' then season = 1975
    else false
end;

create macro made_f1db_constructor_ref(marque, engine, season) as case
    when is_named_with_engine(marque, engine, season) then marque || '-' || slug_of(engine)
    when marque = 'lola' and season between 1987 and 1990 then 'larrousse'
    when marque = 'marussia' and season = 2015 then 'manor'
    else coalesce(
        map {
            'andrea-moda': 'moda', 'ats-wheels': 'ats', 'bmw-sauber': 'bmw_sauber',
            'de-tomaso': 'tomaso', 'frank-williams-racing-cars': 'williams',
            'leyton-house': 'leyton', 'lotus': 'team_lotus', 'lotus-f1': 'lotus_f1', 'lotus-racing': 'lotus_racing',
            'midland': 'mf1', 'modena': 'lambo', 'simca-gordini': 'simca', 'talbot-lago': 'lago', 'venturi': 'larrousse',
            'wolf-williams': 'wolf'
        }[marque],
        made_constructor_ref(marque)
    )
end;
