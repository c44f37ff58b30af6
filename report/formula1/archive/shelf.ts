// A file for each driver, team, circuit and race would be thousands, which are slow to write and to publish. So
// neighbours in the order of their refs share a volume, as in an encyclopaedia. The browser imports this file too.

export type Subject = "driver" | "team" | "circuit" | "result";

/** Where each volume of a subject begins, in order. */
export type Shelves = Readonly<Record<Subject, readonly string[]>>;

export function volumeId(subject: Subject, number: number): string {
  return `${subject}-volume-${number}`;
}

/** What a volume's queries say where the browser puts the ref of one page. */
export function anyRef(column: string): string {
  return `${column} is not null`;
}
