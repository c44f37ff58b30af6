/** By their number in Arrow's `TimeUnit`. Each is a thousandth of the one before. */
export const DURATION_UNITS = ["seconds", "milliseconds", "microseconds", "nanoseconds"] as const;
export type DurationUnit = (typeof DURATION_UNITS)[number];

/** The places of the members that are read, from Arrow's Message.fbs and Schema.fbs. */
const SLOT = { messageHeader: 2, schemaFields: 1, fieldTypeId: 2, fieldType: 3, durationUnit: 0 };
const DURATION_TYPE_ID = 18;
const DEFAULT_UNIT = 1;

/**
 * The unit of each column that is a duration, by its place. Parquet has no such type: pandas and Polars store a count,
 * and give its unit only in the Arrow schema that they add, a FlatBuffers message that DuckDB does not read.
 */
export function durationsIn(schema: Buffer): Map<number, DurationUnit> {
  const follow = (at: number): number => at + schema.readUInt32LE(at);
  /** Where a table's member is, or 0 if it has its default. */
  const member = (table: number, slot: number): number => {
    const layout = table - schema.readInt32LE(table);
    const offset = 4 + 2 * slot < schema.readUInt16LE(layout) ? schema.readUInt16LE(layout + 4 + 2 * slot) : 0;
    return offset && table + offset;
  };
  // The message follows its length, which has had a marker before it since Arrow 0.15.
  const message = follow(schema.readInt32LE(0) === -1 ? 8 : 4);
  const fields = follow(member(follow(member(message, SLOT.messageHeader)), SLOT.schemaFields));
  const durations = new Map<number, DurationUnit>();
  for (let place = 0; place < schema.readUInt32LE(fields); place++) {
    const field = follow(fields + 4 + 4 * place);
    if (schema[member(field, SLOT.fieldTypeId)] !== DURATION_TYPE_ID) continue;
    const stated = member(follow(member(field, SLOT.fieldType)), SLOT.durationUnit);
    const unit = DURATION_UNITS[stated ? schema.readUInt16LE(stated) : DEFAULT_UNIT];
    if (unit) durations.set(place, unit);
  }
  return durations;
}
