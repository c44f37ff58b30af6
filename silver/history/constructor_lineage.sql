-- A name can return with another team: Renault of 1977 is not Benetton's heir, but Renault of 2002 is.
with heirs (lineage, constructor_ref, first_season) as (
    values
        ('alpine', 'toleman', 1981), ('alpine', 'benetton', 1986), ('alpine', 'renault', 2002),
        ('alpine', 'lotus_f1', 2012), ('alpine', 'alpine', 2021),
        ('arrows', 'arrows', 1978), ('arrows', 'footwork', 1991),
        ('aston_martin', 'jordan', 1991), ('aston_martin', 'mf1', 2006), ('aston_martin', 'spyker_mf1', 2006),
        ('aston_martin', 'spyker', 2007), ('aston_martin', 'force_india', 2008),
        ('aston_martin', 'racing_point', 2018), ('aston_martin', 'aston_martin', 2021),
        ('audi', 'sauber', 1993), ('audi', 'bmw_sauber', 2006), ('audi', 'alfa', 2019), ('audi', 'audi', 2026),
        ('caterham', 'lotus_racing', 2010), ('caterham', 'caterham', 2012),
        ('fondmetal', 'osella', 1980), ('fondmetal', 'fondmetal', 1991),
        ('manor', 'virgin', 2010), ('manor', 'marussia', 2012), ('manor', 'manor', 2015),
        ('march', 'march', 1987), ('march', 'leyton', 1990),
        ('mercedes', 'tyrrell', 1970), ('mercedes', 'bar', 1999), ('mercedes', 'honda', 2006),
        ('mercedes', 'brawn', 2009), ('mercedes', 'mercedes', 2010),
        ('prost', 'ligier', 1976), ('prost', 'prost', 1997),
        ('rb', 'minardi', 1985), ('rb', 'toro_rosso', 2006), ('rb', 'alphatauri', 2020), ('rb', 'rb', 2024),
        ('red_bull', 'stewart', 1997), ('red_bull', 'jaguar', 2000), ('red_bull', 'red_bull', 2005)
)

select constructor_id, constructor_name, first_season, lineage
from recorded_constructors()
join heirs using (constructor_ref)
