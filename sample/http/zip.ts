import { buffer } from "node:stream/consumers";
import { ZipFile } from "yazl";

export function zipped(files: Readonly<Record<string, string>>): Promise<Buffer> {
  const zip = new ZipFile();
  // A fixed local time gives the same bytes, and so the same checksum, on every run and in every time zone.
  const options = { mtime: new Date(2000, 0, 1), forceDosTimestamp: true };
  for (const [name, text] of Object.entries(files)) zip.addBuffer(Buffer.from(text), name, options);
  zip.end();
  return buffer(zip.outputStream);
}
