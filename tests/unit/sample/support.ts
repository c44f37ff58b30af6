import { startSampleServer } from "../../../sample/server.js";

export const AFTER_EVERYTHING = () => Date.UTC(2300, 0);

export async function withServer(options, use) {
  const server = await startSampleServer(options);
  try {
    return await use(server);
  } finally {
    await server.close();
  }
}

export const ms = (seconds) => Math.round(seconds * 1000);
export const total = (values) => values.reduce((sum, value) => sum + value, 0);
export const ofCar = (rows, number) => rows.filter((row) => row.driver_number === number);
export const lapEnd = (lap) => Date.parse(lap.date_start) + ms(lap.lap_duration);
