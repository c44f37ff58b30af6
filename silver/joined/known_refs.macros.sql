-- Where Ergast's ref or spelling is not the one that the rules would make. The lists are model-labelled.

-- A newcomer's ref is forename_surname. Those who came before that convention mostly have their surname.
create macro known_drivers() as table
    from (values
        ('albon', 'Alexander', 'Albon', 'ALB'), ('alonso', 'Fernando', 'Alonso', 'ALO'),
        ('antonelli', 'Andrea Kimi', 'Antonelli', 'ANT'), ('bearman', 'Oliver', 'Bearman', 'BEA'),
        ('bortoleto', 'Gabriel', 'Bortoleto', 'BOR'), ('bottas', 'Valtteri', 'Bottas', 'BOT'),
        ('colapinto', 'Franco', 'Colapinto', 'COL'), ('de_vries', 'Nyck', 'de Vries', 'DEV'),
        ('doohan', 'Jack', 'Doohan', 'DOO'), ('gasly', 'Pierre', 'Gasly', 'GAS'),
        ('giovinazzi', 'Antonio', 'Giovinazzi', 'GIO'), ('hadjar', 'Isack', 'Hadjar', 'HAD'),
        ('hamilton', 'Lewis', 'Hamilton', 'HAM'), ('hulkenberg', 'Nico', 'Hülkenberg', 'HUL'),
        ('lawson', 'Liam', 'Lawson', 'LAW'), ('leclerc', 'Charles', 'Leclerc', 'LEC'),
        ('norris', 'Lando', 'Norris', 'NOR'), ('ocon', 'Esteban', 'Ocon', 'OCO'),
        ('perez', 'Sergio', 'Pérez', 'PER'), ('piastri', 'Oscar', 'Piastri', 'PIA'),
        ('ricciardo', 'Daniel', 'Ricciardo', 'RIC'), ('russell', 'George', 'Russell', 'RUS'),
        ('sainz', 'Carlos', 'Sainz', 'SAI'), ('sargeant', 'Logan', 'Sargeant', 'SAR'),
        ('stroll', 'Lance', 'Stroll', 'STR'), ('tsunoda', 'Yuki', 'Tsunoda', 'TSU'),
        ('vandoorne', 'Stoffel', 'Vandoorne', 'VAN'), ('zhou', 'Guanyu', 'Zhou', 'ZHO')
    ) as known (driver_ref, forename, surname, code);

-- The rule is the team's name without a closing "Racing" or "F1 Team".
create macro made_constructor_ref(team_name) as case
    when regexp_matches(plain_words(team_name), '\b(racing bulls|rb)\b') then 'rb'
    when regexp_matches(plain_words(team_name), '\balfa romeo\b') then 'alfa'
    when regexp_matches(plain_words(team_name), '\bsauber\b') then 'sauber'
    else regexp_replace(slug_of(team_name), '(_(f1|formula_1|formula_one|team|racing|motorsport|works))+$', '')
end;

-- The rule is OpenF1's short name of the circuit.
create macro made_circuit_ref(short_name) as coalesce(
    map {
        'austin': 'americas', 'kuala_lumpur': 'sepang', 'las_vegas': 'vegas', 'lusail': 'losail', 'madrid': 'madring',
        'melbourne': 'albert_park', 'mexico_city': 'rodriguez', 'monte_carlo': 'monaco', 'montreal': 'villeneuve',
        'sakhir': 'bahrain', 'singapore': 'marina_bay', 'spa_francorchamps': 'spa', 'spielberg': 'red_bull_ring',
        'yas_marina_circuit': 'yas_marina'
    }[slug_of(short_name)],
    slug_of(short_name)
);
