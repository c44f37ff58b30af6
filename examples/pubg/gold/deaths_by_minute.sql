select game_phase, time_s // 60 as minute, count(*) as deaths
from gold.scaled_deaths
group by all
