/** Returns the next number in [0, 1). */
export type Random = () => number;

/** Neighbouring seeds give unrelated streams. */
export function seededRandom(seed: number): Random {
  return streamFrom(scramble(seed | 0));
}

/** A stream of its own for each name, which is hashed with FNV-1a. */
export function namedRandom(name: string): Random {
  let state = 0x811c9dc5;
  for (const letter of name) state = Math.imul(state ^ letter.charCodeAt(0), 0x01000193);
  return streamFrom(state);
}

/** A counter passed through MurmurHash3's finaliser. */
function streamFrom(start: number): Random {
  let state = start;
  return () => {
    state = (state + 0x9e3779b9) | 0;
    return (scramble(state) >>> 0) / 2 ** 32;
  };
}

function scramble(word: number): number {
  const first = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return second ^ (second >>> 16);
}
