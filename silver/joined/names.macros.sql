-- Unicode classes are avoided here: compiling them costs more than the rest of a small build.

-- A name without case, accents or punctuation: "Pato O'Ward" is "pato oward".
create macro plain_words(name) as
    trim(regexp_replace(translate(lower(strip_accents(name)), '''’', ''), '[[:punct:] ]+', ' ', 'g'));

create macro slug_of(name) as nullif(replace(plain_words(name), ' ', '_'), '');

-- Both are plain words, and whole words must match.
create macro has_words(words, part) as contains(' ' || words || ' ', ' ' || part || ' ');

-- The feed writes the surname in capitals, and not always last: "ZHOU Guanyu". Otherwise it is the last word.
create macro surname_in(full_name) as if(
    full_name = upper(full_name),
    string_split(full_name, ' ')[-1],
    trim(regexp_extract(full_name, '^[^a-z.]{2,} | [^a-z]{2,}$|\S+$'))
);

create macro title_case(name) as array_to_string(
    list_transform(regexp_extract_all(name, '[^ ''-]+|.'), lambda part: upper(part[1]) || lower(part[2:])), ''
);

-- Alex and Alexander, or Kimi and Andrea Kimi, have one stem. It takes plain words.
create macro forename_stem(forename) as left(string_split(forename, ' ')[-1], 3);
