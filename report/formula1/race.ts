/** A race or sprint as index.html lists it. The browser imports this too. */
export interface Race {
  readonly session_key: number;
  readonly season: number;
  readonly meeting_key: number;
  readonly round: number | null;
  readonly race_ref: string | null;
  readonly circuit_ref: string | null;
  readonly meeting_name: string | null;
  readonly session_name: string;
  readonly location: string | null;
  readonly local_date: string | null;
  readonly qualifying_key: number | null;
  readonly has_laps: boolean;
  readonly has_result: boolean;
}
