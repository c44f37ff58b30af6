const RESULT =
  "resultId,raceId,driverId,constructorId,number,grid,position,positionText,positionOrder,points,laps,time,milliseconds,fastestLap";

const HEADERS = {
  circuits: "circuitId,circuitRef,name,location,country,lat,lng,alt,url",
  constructor_results: "constructorResultsId,raceId,constructorId,points,status",
  constructor_standings: "constructorStandingsId,raceId,constructorId,points,position,positionText,wins",
  constructors: "constructorId,constructorRef,name,nationality,url",
  driver_standings: "driverStandingsId,raceId,driverId,points,position,positionText,wins",
  drivers: "driverId,driverRef,number,code,forename,surname,dob,nationality,url",
  lap_times: "raceId,driverId,lap,position,time,milliseconds",
  pit_stops: "raceId,driverId,stop,lap,time,duration,milliseconds",
  qualifying: "qualifyId,raceId,driverId,constructorId,number,position,q1,q2,q3",
  races:
    "raceId,year,round,circuitId,name,date,time,url,fp1_date,fp1_time,fp2_date,fp2_time,fp3_date,fp3_time," +
    "quali_date,quali_time,sprint_date,sprint_time",
  results: `${RESULT},rank,fastestLapTime,fastestLapSpeed,statusId`,
  seasons: "year,url",
  sprint_results: `${RESULT},fastestLapTime,statusId,rank`,
  status: "statusId,status",
};

export type FileName = keyof typeof HEADERS;
export type Cells = Readonly<Record<string, string | number | boolean | null | undefined>>;

/** Ergast's 14 files as they are filled. Text is quoted, and a missing value is \N. */
export class CsvFiles {
  readonly #files = Object.fromEntries(
    Object.entries(HEADERS).map(([name, header]) => [name, { columns: header.split(","), lines: [header] }]),
  ) as Record<FileName, { columns: string[]; lines: string[] }>;

  add(name: FileName, cells: Cells): void {
    const { columns, lines } = this.#files[name];
    lines.push(csvLine(columns, cells, "\\N"));
  }

  /** Each file's text by its name, such as races.csv. */
  texts(): Record<string, string> {
    return Object.fromEntries(
      Object.entries(this.#files).map(([name, { lines }]) => [`${name}.csv`, `${lines.join("\n")}\n`]),
    );
  }
}

export function csvLine(columns: readonly string[], cells: Cells, missing: string): string {
  const written = (cell: Cells[string]): string =>
    typeof cell === "string" ? `"${cell.replaceAll('"', '""')}"` : String(cell ?? missing);
  return columns.map((column) => written(cells[column])).join(",");
}
