/** The last word, with any particles and suffix: "von Trips", "Piquet Jr.". */
const SURNAME = /(?<=^| )(\p{Ll}\S* )*\S+( Jr\.?)?$/u;

/** Shortens a name of `names` as far as it stays theirs alone: "Clark", but "G. Hill" beside "P. Hill". */
export function shortNames(names: readonly string[]): (name: string) => string {
  const surname = (name: string): string => SURNAME.exec(name)?.[0] ?? name;
  const withInitial = (name: string): string => `${[...name][0]}. ${surname(name)}`;
  return (name) =>
    [surname, withInitial].find((form) => names.every((other) => other === name || form(other) !== form(name)))?.(
      name,
    ) ?? name;
}
