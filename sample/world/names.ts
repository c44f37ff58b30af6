// Every person, team, town and country here is fictional.
import { withoutAccents } from "../../common/wording.js";

const words = (text: string): string[] => text.trim().split(/\s+/);

/** Three generations for each of 26 seats, then the reserve. No two begin with the same three letters. */
export const SURNAMES = words(`
  Arvessen Brontavi Cäldermo Dravonic Elmquard Fenwarrow Galdrini Holvane Ishvaro Jorvellin Kestrane Lúmaro Morvetti
  Nyvander O'Quillan Pellavar Quenneby Rothvale Sundravik Tavorelli Ulvestane Vantorre Wexmoor Xandrell Yarrowby Zelvani
  Ashkarel Belmorrow Corvanti Dunmarrow Estravon Falquist Grevanne Hestrova Ivrendal Jaskorin Korvath Lindravo Mélanvor
  Nestavio Orlavik Pravenna Quarnell Ravnesco Selvarro Thornquay Umbrelli Vessarin Wyndrake Xerrano Ystrand Zorvick
  Aldravane Birkavel Crestavo Delvorne Evrasko Fjordane Gorvessa Halvarro Ilvestri Juvarek Kalvenor Lorvayne Mistravel
  Novarrek Ostrevan Pintavor Quistane Renvaldi Skarvelle Trevanko Urvanne Volmarek Warvick Xilvane Yelvaro Zandrevo
`);
export const RESERVE_SURNAME = "Tessavor";

/** Two generations for each seat. */
export const FORENAMES = words(`
  Ansel Bruna Caspar Dalia Emeric Freya Gideon Hana Ivo Juno Kasimir Lio Mirel Nuno Odile Piet Quill Runa Soren Tamsin
  Ulric Vesna Wren Xavi Yara Zeno Anouk Bastien Céleste Dorian Elio Fenna Gaspard Hollis Ilse Jory Katrin Lazlo Maud
  Nils Orla Pavo Rafe Sanne Teodor Una Vito Willa Yannick Zora Arno Britt
`);

export interface Team {
  readonly id: number;
  /** The history knows a team by this name, and OpenF1 by the longer one. */
  readonly name: string;
  readonly entryName: string;
  readonly colour: string;
  readonly country: Country;
}

export interface Country {
  readonly key: number;
  readonly name: string;
  readonly nationality: string;
  /** Codes that begin with X are assigned to no real country. */
  readonly code: string;
  readonly town: string;
}

export const COUNTRIES: readonly Country[] = words(`
  Valdoria:Port_Serrin Ostrelia:Kelmsway Brumavia:Lake_Orrin Caldovia:Monte_Vessa Zephyria:Solmarra Norvania:Eskerholt
  Tessaria:Aurelle_Bay Quorinia:Dunmere Halvia:Ravensmoor Ilmeria:Cap_Lumé Jorvania:Tarnwick Kestria:Highfallow
  Lumeria:Vireo_Park Merovia:Saltreach Pellania:Ondara Rhovia:Castelmar Sundria:Emberfield Umbrasia:Nockridge
  Wyvernia:Thistlecombe Ardovia:Belisar Drevonia:Corvane Elvaria:Mirrowdale Fenoria:Gullhaven Galdria:Yarrowmere
`).map((entry, index) => {
  const [name = "", town = ""] = entry.replaceAll("_", " ").split(":");
  return { key: 9001 + index, name, nationality: `${name}n`, code: `X${name.slice(0, 2).toUpperCase()}`, town };
});

export const TEAMS: readonly Team[] = [
  ["Halcyon", "Halcyon Racing", "1F77D0"],
  ["Emberline", "Emberline", "E4572E"],
  ["Verdigris", "Verdigris GP", "17A589"],
  ["Quillfeather", "Quillfeather", "8E5BD9"],
  ["Sunspire", "Sunspire Motorsport", "E9A800"],
  ["Ironbark", "Ironbark", "8C6239"],
  ["Foxglove", "Foxglove Racing", "E0559F"],
  ["Northwind", "Northwind", "4CC3E6"],
  ["Limewood", "Limewood Works", "7CB518"],
  ["Slatestone", "Slatestone", "7D8794"],
  ["Garnet Arrow", "Garnet Arrow", "A3213B"],
  ["Deepwater", "Deepwater Racing", "3B4BA8"],
  ["Apricot Lane", "Apricot Lane", "F29E6D"],
].map(([name = "", entryName = "", colour = ""], index) => ({
  id: 9001 + index,
  name,
  entryName,
  colour,
  country: COUNTRIES[(index * 5) % 7] as Country,
}));

export function slugOf(text: string): string {
  return withoutAccents(text).toLowerCase().replaceAll("'", "").replaceAll(" ", "_");
}

/** An address under a domain that is reserved never to resolve. */
export function fictionalUrl(path: string): string {
  return `https://fictional.invalid/${path}`;
}
