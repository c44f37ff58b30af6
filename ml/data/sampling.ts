import type { Random } from "../../common/random.js";

/** Shuffles in place. Only the first `count` places are sure to be drawn from the whole. */
export function shuffle(items: Uint32Array, random: Random, count = items.length): Uint32Array {
  for (let place = 0; place < count; place++) {
    const drawn = place + Math.floor(random() * (items.length - place));
    const item = items[drawn]!;
    items[drawn] = items[place]!;
    items[place] = item;
  }
  return items;
}

/** At most `count` of the rows, each equally likely, in their own order. */
export function sampleRows(rows: Uint32Array, count: number, random: Random): Uint32Array {
  if (rows.length <= count) return rows;
  const sample = new Uint32Array(count);
  for (let seen = 0, taken = 0; taken < count; seen++) {
    if (random() * (rows.length - seen) < count - taken) sample[taken++] = rows[seen]!;
  }
  return sample;
}

const NEARLY_NORMAL_MEAN = 30;

export function poisson(mean: number, random: Random): number {
  if (mean > NEARLY_NORMAL_MEAN) {
    const normal = Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
    return Math.max(0, Math.round(mean + Math.sqrt(mean) * normal));
  }
  const floor = mean === 1 ? 1 / Math.E : Math.exp(-mean);
  let count = 0;
  for (let product = random(); product > floor; product *= random()) count++;
  return count;
}
