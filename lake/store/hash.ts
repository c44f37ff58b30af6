import { createHash } from "node:crypto";
import fs from "node:fs";
import { setImmediate } from "node:timers/promises";

const chunk = Buffer.allocUnsafeSlow(2 ** 20);

export function hashOf(content: string | Buffer): string {
  return createHash("sha256").update(content).digest("hex");
}

export async function hashFile(path: string): Promise<string> {
  const hash = createHash("sha256");
  const descriptor = fs.openSync(path, "r");
  try {
    for (;;) {
      const length = fs.readSync(descriptor, chunk);
      if (length === 0) return hash.digest("hex");
      hash.update(chunk.subarray(0, length));
      // A large file must not keep signals and other work waiting.
      if (length === chunk.length) await setImmediate();
    }
  } finally {
    fs.closeSync(descriptor);
  }
}
