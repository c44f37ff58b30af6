import { defineFileSource, defineFileTable, field } from "f1lake";

export const deathsFile = defineFileTable({
  name: "bronze.deaths",
  description: "Deaths in PUBG matches, as the game tracker pubg.op.gg listed them.",
  file: "kill_match_stats_final_*",
  fields: {
    killed_by: field.text("The weapon or other cause."),
    killer_name: field.text("The killer. Null, like the other killer columns, for a death without one."),
    killer_placement: field.integer("Where the killer's team finished; 1 is the winner."),
    killer_position_x: field.number("The killer's position, from 0 in the west to 800,000 in the east."),
    killer_position_y: field.number("The killer's position, from 0 in the north to 800,000 in the south."),
    map: field.text("ERANGEL or MIRAMAR."),
    match_id: field.text("Id of the match."),
    time: field.integer("Seconds since the match began."),
    victim_name: field.text("The player who died."),
    victim_placement: field.integer("Where the victim's team finished; 1 is the winner."),
    victim_position_x: field.number("The victim's position, from 0 in the west to 800,000 in the east."),
    victim_position_y: field.number("The victim's position, from 0 in the north to 800,000 in the south."),
  },
});

export const source = defineFileSource({
  name: "pubg",
  tables: [deathsFile],
  kaggle: "skihikingkevin/pubg-match-deaths",
});
