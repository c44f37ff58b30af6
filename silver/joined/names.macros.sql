-- A name without case, accents or punctuation: "Pato O'Ward" is "pato oward".
create macro plain_words(name) as
    trim(regexp_replace(translate(lower(strip_accents(name)), '''’', ''), '[^\pL\pN]+', ' ', 'g'));

create macro slug_of(name) as nullif(replace(plain_words(name), ' ', '_'), '');

-- Both are plain words, and whole words must match.
create macro has_words(words, part) as contains(' ' || words || ' ', ' ' || part || ' ');
