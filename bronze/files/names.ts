import { LINEAGE_COLUMNS } from "../../schemas/declare/bronze-table.js";
import { type FileTable, READER_COLUMNS } from "../../schemas/declare/files/file-table.js";

/** The lake's own columns, and the one name that a JavaScript object cannot be given as a key. */
export const RESERVED_NAMES = [...Object.keys({ ...READER_COLUMNS, ...LINEAGE_COLUMNS }), "__proto__"];

/** What is left of a name once case, spacing and punctuation are ignored: `Race ID`, `race_id` and `raceId` agree. */
export function nameKey(name: string): string {
  return name
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}

/** The table's declared fields that are among these headers. */
export function fieldsAmong(table: FileTable, headers: readonly string[]): string[] {
  const keys = new Set(headers.map(nameKey));
  return Object.keys(table.fields).filter((name) => keys.has(nameKey(name)));
}

export function missingFields(table: FileTable, headers: readonly string[], need: "required" | "optional"): string[] {
  const present = fieldsAmong(table, headers);
  return Object.entries(table.fields)
    .filter(([name, { optional = false }]) => optional === (need === "optional") && !present.includes(name))
    .map(([name]) => name);
}

/**
 * The Bronze column for each header: its declared field, or else the header made safe and unique.
 * `stored` are the columns the lake has, whose spelling is kept because Delta Lake ignores case.
 */
export function columnNames(table: FileTable, headers: readonly string[], stored: readonly string[] = []): string[] {
  const declared = new Map<number, string>();
  const claim = (matches: (header: string, name: string) => boolean): void => {
    for (const name of Object.keys(table.fields).filter((each) => ![...declared.values()].includes(each))) {
      const index = headers.findIndex((header, at) => !declared.has(at) && matches(header, name));
      if (index >= 0) declared.set(index, name);
    }
  };
  claim((header, name) => header === name);
  claim((header, name) => nameKey(header) === nameKey(name));

  const reserved = [...Object.keys(table.fields), ...RESERVED_NAMES];
  const others = headers.flatMap((header, index) =>
    declared.has(index) ? [] : safeName(header) || `column_${index + 1}`,
  );
  const spare = uniqueNames(others, reserved).map(
    (name) => stored.find((each) => each.toLowerCase() === name.toLowerCase()) ?? name,
  );
  return headers.map((_, index) => declared.get(index) ?? String(spare.shift()));
}

/** Lower-case snake_case, or nothing if the text has no Latin letter or digit. */
export function plainName(text: string): string {
  return safeName(text.toLowerCase().replace(/[ßæøłđœ]/g, (letter) => PLAIN_LETTERS[letter] ?? letter));
}

const PLAIN_LETTERS: Readonly<Record<string, string>> = { ß: "ss", æ: "ae", ø: "o", ł: "l", đ: "d", œ: "oe" };

/** Numbers the names that repeat another or a reserved one, and names those that are empty by their place. */
export function uniqueNames(names: readonly string[], reserved: readonly string[] = []): string[] {
  const taken = new Set(reserved.map((name) => name.toLowerCase()));
  return names.map((given, index) => {
    const base = given || `column_${index + 1}`;
    let name = base;
    for (let repeat = 2; taken.has(name.toLowerCase()); repeat++) name = `${base}_${repeat}`;
    taken.add(name.toLowerCase());
    return name;
  });
}

function safeName(header: string): string {
  const unaccented = header.normalize("NFKD").replace(/\p{M}/gu, "");
  return unaccented
    .replace(/^\W+|\W+$/g, "")
    .replace(/\W+/g, "_")
    .replace(/^\d/, "_$&");
}
