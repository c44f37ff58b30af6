export const PROVISIONAL =
  "Provisional: this rests on a result that only OpenF1 has, and which may still be corrected.";
