-- Negative, and made from the ref, so that it holds from one race to the next.
create macro stand_in_id(ref) as -1 - (md5_number_lower(ref) % 1000000000)::integer;
