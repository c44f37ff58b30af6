/** The colours on the tyres' walls. The hard tyre's white is grey here, to be seen on a white page. */
export const COMPOUND_COLOURS = {
  SOFT: "d93a35",
  MEDIUM: "f2c94c",
  HARD: "9aa1ab",
  INTERMEDIATE: "5cba72",
  WET: "2f6fd0",
} as const;
