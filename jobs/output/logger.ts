import { styleText } from "node:util";
import { type Logger, pino } from "pino";
import { printable } from "../../common/wording.js";

const COLOURS = { debug: "gray", warn: "yellow", error: "red" } as const;

// Whoever reads the log may go away, which is no reason to stop the work.
process.stderr.on("error", () => undefined);

/** JSON lines on stderr, or plain sentences when a person is watching. */
export function createLogger(level: string, readable: boolean = process.stderr.isTTY): Logger {
  const options = {
    level,
    base: undefined,
    timestamp: pino.stdTimeFunctions.isoTime,
    formatters: { level: (label: string) => ({ level: label }) },
  };
  return pino(options, { write: (line: string) => void process.stderr.write(readable ? asSentence(line) : line) });
}

function asSentence(line: string): string {
  const { level, msg = "" }: { level: keyof typeof COLOURS | "info"; msg?: string } = JSON.parse(line);
  const text = msg.split("\n").map(printable).join("\n");
  if (level === "info") return `${text}\n`;
  const label = level === "warn" ? "warning" : level;
  return `${process.stderr.isTTY && !process.env.NO_COLOR ? styleText(COLOURS[level], label) : label}: ${text}\n`;
}
