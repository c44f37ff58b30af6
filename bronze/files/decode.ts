import { isUtf8 } from "node:buffer";
import { createReadStream } from "node:fs";
import { open } from "node:fs/promises";
import { LakeError, UsageError } from "../../common/errors.js";
import type { Reading } from "./sheet.js";

const CHUNK_BYTES = 256 * 1024;
const UTF8_SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;
const UTF8_OR_STRAY = new RegExp(`${UTF8_SEQUENCE.source}|[\\x80-\\xff]`, "g");
/** Signs of another code page, in text whose valid UTF-8 has been blanked with \x7f. */
const NOT_WESTERN = new RegExp(
  [
    // Two Japanese kana in Shift JIS.
    /([\x81-\x83][\x40-\xfc]){2}/,
    // Capitals and signs inside a word: Mac Roman.
    /[a-z][\x86-\x8c\x8e\x9f]/,
    // A word with no ASCII letter: Cyrillic, Greek, Chinese or Korean.
    /([\x80-\x84\x86-\x90\x98-\x9f\xa1-\xaa\xac-\xba\xbc-\xff]\x7f*){3}/,
    // Three pairs in a row: kanji in Shift JIS.
    /([\x88-\x9f][\x40-\xfc]){3}/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "g",
);
/** Bytes that Windows-1252 lacks or hardly uses. A few are damage; many are another code page. */
const ODD_BYTE = /[\x81-\x83\x8d\x8f\x90\x9d]/g;
const ODD_BYTES_TOLERATED = 3;
/** An accent, or a UTF-8 character, in a word of Latin letters. */
const WESTERN_LETTER = /[a-z][\x7f\xc0-\xff]|[\x7f\xc0-\xff][a-z]/g;
/** Text stays Western while it has this many such letters for each sign of another code page. */
const WESTERN_LETTERS_PER_SIGN = 4;

/** What the decoder came across. */
export interface DecodeNotes {
  /** Some bytes were not UTF-8 and were taken as Windows-1252. */
  guessed?: boolean;
  /** The text before the first byte that is no character at all. */
  beforeStray?: string;
}

export function warnOfGuess(log: Reading["log"], label: string, { guessed, beforeStray }: DecodeNotes): void {
  if (guessed) {
    log.warn(
      `${label} is not UTF-8 throughout, and the rest was read as Windows-1252. If accents look wrong, use --encoding.`,
    );
  }
  if (beforeStray !== undefined) {
    log.warn(`${label} has a stray byte after ${JSON.stringify(beforeStray)}. Each such byte was read as \uFFFD.`);
  }
}

export async function firstBytes(path: string, count: number): Promise<Buffer> {
  const file = await open(path);
  try {
    const { buffer, bytesRead } = await file.read(Buffer.alloc(count), 0, count, 0);
    return buffer.subarray(0, bytesRead);
  } finally {
    await file.close();
  }
}

/** UTF-16 or UTF-32, told by the byte-order mark or by the zero bytes between ASCII letters. */
export function wideEncoding(start: Buffer): string | undefined {
  const hex = start.subarray(0, 4).toString("hex");
  if (hex === "fffe0000") return "utf-32le";
  if (hex === "0000feff") return "utf-32be";
  if (/^fffe|^([2-7].00){2}/.test(hex)) return "utf-16le";
  return /^feff|^(00[2-7].){2}/.test(hex) ? "utf-16be" : undefined;
}

/** The file's text in pieces, without a byte-order mark. `codePage` is used only for what is not Unicode. */
export async function* decodeFile(path: string, codePage?: string, notes: DecodeNotes = {}): AsyncGenerator<string> {
  const wide = wideEncoding(await firstBytes(path, 4));
  const encoding = wide ?? (codePage && !(await isUtf8File(path)) ? codePage : undefined);
  if (encoding) {
    const { default: iconv } = await import("iconv-lite");
    if (!iconv.encodingExists(encoding)) {
      throw new UsageError(`"${encoding}" is not a known encoding. Use a name such as windows-1250 or shift_jis.`);
    }
    const decoder = iconv.getDecoder(encoding);
    for await (const chunk of createReadStream(path, { highWaterMark: CHUNK_BYTES })) {
      const text = decoder.write(chunk);
      // In a code page of single bytes, a stray one costs one character. In any other it shows the wrong code page.
      if (!wide && text.includes("\uFFFD") && (text.length !== chunk.length || /^utf/i.test(encoding))) {
        throw new LakeError(`it is not valid ${encoding}. Try another --encoding.`);
      }
      if (!wide) noteStray(text, notes);
      yield text;
    }
    yield decoder.end() ?? "";
    return;
  }
  let isFirst = true;
  for await (const bytes of wholeCharacters(path)) {
    const text = isUtf8(bytes) ? bytes.toString() : await decodeWestern(bytes, notes);
    yield isFirst ? text.replace(/^\uFEFF+/, "") : text;
    isFirst = false;
  }
}

export async function isUtf8File(path: string): Promise<boolean> {
  for await (const bytes of wholeCharacters(path)) if (!isUtf8(bytes)) return false;
  return true;
}

/** Pieces that never end inside a UTF-8 character. */
async function* wholeCharacters(path: string): AsyncGenerator<Buffer> {
  let rest = Buffer.alloc(0);
  for await (const chunk of createReadStream(path, { highWaterMark: CHUNK_BYTES })) {
    const bytes = Buffer.concat([rest, chunk]);
    const lead = bytes.subarray(-3).findLastIndex((byte) => byte >= 0xc0);
    const end = lead < 0 ? bytes.length : Math.max(0, bytes.length - 3) + lead;
    rest = bytes.subarray(end);
    yield bytes.subarray(0, end);
  }
  if (rest.length > 0) yield rest;
}

/** Keeps what is valid UTF-8 and reads every other byte as Windows-1252, unless the text is plainly not Western. */
async function decodeWestern(bytes: Buffer, notes: DecodeNotes): Promise<string> {
  const { default: iconv } = await import("iconv-lite");
  const source = bytes.toString("latin1");
  const blanked = source.replace(UTF8_SEQUENCE, (unit) => "\x7f".repeat(unit.length));
  const signs = [...blanked.matchAll(NOT_WESTERN), ...[...blanked.matchAll(ODD_BYTE)].slice(ODD_BYTES_TOLERATED)];
  if (signs[0] && signs.length * WESTERN_LETTERS_PER_SIGN > (blanked.match(WESTERN_LETTER)?.length ?? 0)) {
    throw new LakeError(
      `the text after ${JSON.stringify(textBefore(source, signs[0].index))} is neither UTF-8 nor Windows-1252. ` +
        "Name its code page with --encoding, such as windows-1251, shift_jis or macintosh, or save it as UTF-8.",
    );
  }
  notes.guessed = true;
  const text = source.replace(UTF8_OR_STRAY, (unit) => {
    const unitBytes = Buffer.from(unit, "latin1");
    return isUtf8(unitBytes) ? unitBytes.toString() : iconv.decode(unitBytes, "windows-1252");
  });
  noteStray(text, notes);
  return text;
}

function noteStray(text: string, notes: DecodeNotes): void {
  const at = text.indexOf("\uFFFD");
  if (at >= 0) notes.beforeStray ??= textBefore(text, at);
}

function textBefore(text: string, at: number): string {
  return /[ -~]*(?=[^ -~\r\n]*$)/.exec(text.slice(Math.max(0, at - 30), at))?.[0] ?? "";
}
