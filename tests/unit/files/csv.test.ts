import fc from "fast-check";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { findLayout } from "../../../bronze/files/csv-layout.js";
import { repairRows } from "../../../bronze/files/csv-repair.js";
import { bronzeOf, TRACKS_CSV as CSV, fileOf, readTracks, TRACKS, tracksFile } from "./support.js";

const read = (content, options) => readTracks(fileOf("tracks.csv", content), options);
const separatedBy = (separator) => CSV.replace(/,(?! )/g, separator);
const dated = (...dates) => CSV.replace(/\d{4}-\d\d-\d\d/g, () => dates.shift());
const withHeader = (header) => CSV.replace(/.*/, header);
const lengths = (separator, ...cells) =>
  [["trackId", "name", "lengthM"], ...cells.map((cell, id) => [id, "x", `"${cell}"`])]
    .map((row) => row.join(separator))
    .join("\n");

describe("reads the same as the clean file", () => {
  test.each(
    Object.entries({
      "the clean file": CSV,
      "a byte-order mark": `\uFEFF${CSV}`,
      "a byte-order mark before a quote": `\uFEFF${withHeader('"trackId","name","lengthM","opened"')}`,
      "UTF-16 with tabs": iconv.encode(separatedBy("\t"), "utf-16le", { addBOM: true }),
      "UTF-16 without a mark": iconv.encode(CSV, "utf-16be"),
      "Windows-1252": iconv.encode(CSV, "windows-1252"),
      "one stray byte in UTF-8": Buffer.from(Buffer.from(CSV).toString("latin1").replace("\xc3\x85", "\xc5"), "latin1"),
      "separate accents": CSV.normalize("NFD"),
      "Windows line ends": CSV.replaceAll("\n", "\r\n"),
      "old Mac line ends": CSV.replaceAll("\n", "\r"),
      "mixed line ends": CSV.replace("07\n", "07\r\n"),
      "no last line end": CSV.trim(),
      "blank rows": `${CSV.replace("11\n", "11\n\n  \n,,,\n")},,,\n\n`,
      "a title": `"Tracks, by name"\nExported by,me\n\n${CSV}`,
      "a sep= line": `sep=;\r\n${separatedBy(";")}`,
      "a header in capitals and words": withHeader("Track ID ,NAME,length_m,Opened"),
      "spaces after separators": separatedBy(",  "),
      "trailing separators": CSV.replaceAll("\n", ",,\n"),
      "a trailing separator in the header only": CSV.replace("\n", ",\n"),
      "two files joined end to end": CSV.replace("11\n", "11\ntrackId,name,lengthM,opened\n"),
      pipes: separatedBy("|"),
      "columns in another order": CSV.replace(/^(\w+),(.*)$/gm, "$2,$1"),
      "decimal commas": separatedBy(";").replaceAll(".", ","),
      "thousands points": separatedBy(";").replaceAll(".", ",").replace("4309", "4.309").replace("1003", "1.003"),
      "thousands spaces": separatedBy(";").replaceAll(".", ",").replace("4309", "4\u00a0309"),
      "thousands commas": CSV.replace("4309.5", '"4,309.5"').replace("1003", '"1,003"'),
      "whole numbers with a point": CSV.replace(/^\d+/gm, "$&.0"),
      "NA for null": CSV.replace("\\N", "NA"),
      "day-first dates": dated("11/02/1973", "07/10/1984", "26/09/2004"),
      "month-first dates": dated("2/11/1973", "10/7/1984", "9/26/2004"),
      "dotted dates with times": dated("11.02.1973 00:00", "07.10.1984 00:00", "26.09.2004 00:00"),
      "month names": dated("11 Feb 1973", '"October 7, 1984"', "26-Sep-2004"),
      "serial dates": dated("26706", "30962", "38256"),
    }),
  )("%s", async (_form, content) => {
    expect(await read(content)).toMatchObject({ rows: TRACKS, rejected: [] });
  });
});

describe("what has two readings", () => {
  test("dates are refused by name until an option settles them, and the column's own evidence wins", async () => {
    const doubtful = dated("11/02/1973", "07/10/1984", "06/09/2004");
    await expect(read(doubtful)).rejects.toThrow(/tracks\.csv: column opened has dates such as 06\/09\/2004.*--dates/);
    expect((await read(doubtful, { dates: "day-first" })).rows[0][3]).toBe("1973-02-11");
    expect((await read(doubtful, { dates: "month-first" })).rows[0][3]).toBe("1973-11-02");
    expect((await read(dated("11/02/1973", "07/10/1984", "26/09/2004"), { dates: "month-first" })).rows).toEqual(
      TRACKS,
    );
    await expect(read(dated("13/02/1973", "10/27/1984", "06/09/2004"))).rejects.toThrow(/both day-first/);
    await expect(read(dated("11/02/73", "07/10/84", "26/09/04"))).rejects.toThrow(/century is unknown/);
  });

  test("a date far down the file settles the first", async () => {
    const rows = Array.from({ length: 3000 }, (_, id) => `${id},x,1,05/04/2009\n`).join("");
    const { rows: all } = await read(`trackId,name,lengthM,opened\n${rows}3000,x,1,04/29/2009\n`);
    expect(all[0][3]).toBe("2009-05-04");
  });

  test("1,234 is settled by its column, the separator or an option", async () => {
    const values = async (content, options) => (await read(content, options)).rows.map((row) => row[2]);
    await expect(read(lengths(",", "1,234", "7"))).rejects.toThrow(
      /column lengthM has numbers such as 1,234.*--decimal/,
    );
    expect(await values(lengths(",", "1,234", "7"), { decimal: "point" })).toEqual([1234, 7]);
    expect(await values(lengths(",", "1,234", "7"), { decimal: "comma" })).toEqual([1.234, 7]);
    expect(await values(lengths(",", "1.234", "7"), { decimal: "comma" })).toEqual([1234, 7]);
    expect(await values(lengths(",", "1,234", "0,125"))).toEqual([1.234, 0.125]);
    expect(await values(lengths(",", "1,234", "5000"))).toEqual([1.234, 5000]);
    expect(await values(lengths(";", "1,234", "7.5"))).toEqual([1234, 7.5]);
    expect(await values(lengths(";", "1,234", "7"))).toEqual([1.234, 7]);
    expect(await values(lengths(";", "1.234", "1.234.567"))).toEqual([1234, 1234567]);
  });

  test.each([
    ["windows-1251", "Сочи"],
    ["shift_jis", "鈴鹿サーキット"],
    ["shift_jis", "表イゲキ"],
    ["shift_jis", "岡山国際"],
    ["gbk", "上海赛车场"],
    ["macintosh", "Montréal"],
  ])("%s is refused until it is named", async (encoding, name) => {
    const content = iconv.encode(`trackId,name,lengthM\n1,${name},5\n`, encoding);
    await expect(read(content)).rejects.toThrow(/neither UTF-8 nor Windows-1252.*--encoding/);
    expect((await read(content, { encoding })).rows).toEqual([[1, name, 5, null]]);
    await expect(read(content, { encoding: "utf-8" })).rejects.toThrow(/not valid utf-8/);
    expect((await read(CSV, { encoding })).rows).toEqual(TRACKS);
  });

  test("Western text that is rich in accents and quotes is not mistaken for another code page", async () => {
    const name = "Räikkönen “Éire” « Conceição » Šuš – 5 €";
    expect((await read(iconv.encode(`trackId,name,lengthM\n1,${name},5\n`, "windows-1252"))).rows[0][1]).toBe(name);
  });

  test.each([
    ["Latin-1", "latin1", {}],
    ["UTF-8", "utf8", {}],
    ["a named code page", "latin1", { encoding: "windows-1252" }],
  ])("a stray byte in %s costs one character, and is placed", async (_what, encoding, options) => {
    const content = Buffer.from(CSV, encoding).toString("latin1").replace("Ring", "Ri\x8dng");
    const { rows, intake } = await read(Buffer.from(content, "latin1"), options);
    expect(rows.map((row) => row[1])).toEqual([TRACKS[0][1], 'The "Ri\uFFFDng"', TRACKS[2][1]]);
    expect(intake.messages.join()).toMatch(/tracks.csv has a stray byte after ".*Ri"/);
  });

  test("one garbled name among many sound accents is not taken for another code page", async () => {
    const names = [...Array(4).fill("P\xe9rez"), "Tom\xcc\xc1\xc1\x81"];
    const { rows } = await read(
      Buffer.from(
        lengths(",", 1, 2, 3, 4, 5).replace(/x/g, () => names.shift()),
        "latin1",
      ),
    );
    expect(rows[0][1]).toBe("Pérez");
  });

  test("NA in text is null only where the numbers use it too", async () => {
    expect((await read("trackId,name,lengthM\n1,NA,5\n")).rows[0][1]).toBe("NA");
    expect((await read("trackId,name,lengthM\n1,NA,5\n2,x,NA\n")).rows[0][1]).toBeNull();
  });
});

describe("nothing is lost", () => {
  test("ragged lines, a stray quote and a cut-off end are kept whole, and spare the lines after them", async () => {
    const bad = ["7,short", "8,long,1,2001-01-01,more", '9,"unclosed,1,2001-01-01'];
    const { rows, rejected, intake } = await read(`${CSV.replace("11\n", `11\n${bad.join("\n")}\n`)}10,"cut`);
    expect(rows).toEqual(TRACKS);
    expect(rejected).toEqual(Array(4).fill("the line is malformed"));
    expect((await bronzeOf(intake.parcels[0])).flatMap((row) => row.malformed_line ?? [])).toEqual([...bad, '10,"cut']);
    expect(intake.messages.join()).toContain("4 of 7 lines do not fit");
  });

  test("rows of units and totals go to the quarantine", async () => {
    const { rows, rejected } = await read(`${CSV.replace("\n", "\n,,m,\n")}Total,,5121.75,\n`);
    expect(rows).toEqual(TRACKS);
    expect(rejected).toEqual(["trackId is missing", "the line is malformed"]);
  });

  test("a formula that failed all down an optional column does not stop the import", async () => {
    const { rows } = await read(dated("#REF!", "#REF!", "#REF!"));
    expect(rows).toEqual(TRACKS.map((row) => [...row.slice(0, 3), null]));
  });

  test("Bronze keeps cells as written, and unknown columns under safe names", async () => {
    const { intake } = await read(`trackId,name,lengthM,"Höhe (m)"";--",,name,load_id,\n1.0, x ,"2,5",a,b,c,d,\n`);
    expect(await bronzeOf(intake.parcels[0])).toEqual([
      {
        ...{ trackId: "1.0", name: " x ", lengthM: "2,5", opened: null },
        ...{ Hohe_m: "a", column_5: "b", name_2: "c", load_id_2: "d" },
        file_notation: '{"lengthM":"decimal comma"}',
        malformed_line: null,
        source_url: expect.stringMatching(/^file:.*tracks\.csv$/),
      },
    ]);
    expect(intake.drift).toEqual(["Hohe_m", "column_5", "name_2", "load_id_2"]);
  });

  test("any cells survive the forgiving path, wherever the file's pieces are cut", async () => {
    const cell = fc.string({ unit: fc.constantFrom(...'a ,;"\n\r') });
    const rewrite = async (text, size) => {
      const pieces = text.match(new RegExp(`.{1,${size}}`, "gs"));
      let rows = "";
      for await (const some of repairRows(pieces, findLayout(text, [tracksFile]))) rows += some;
      return rows;
    };
    const quote = (text) => (text === "" ? "" : `"${text.replaceAll('"', '""')}"`);
    const rows = fc.array(fc.tuple(cell, cell, cell), { maxLength: 6 });
    await fc.assert(
      fc.asyncProperty(
        rows,
        fc.constantFrom("\n", "\r\n", "\r"),
        fc.integer({ min: 1, max: 9 }),
        async (all, end, size) => {
          const lines = all.map((row) => row.map(quote).join(","));
          const text = ["trackId,name,lengthM", ...lines, ""].join(end);
          expect(await rewrite(text, size)).toBe(lines.map((line) => `${line},\n`).join(""));
        },
      ),
      { seed: 1, numRuns: 300 },
    );
  });

  test("characters that straddle the reader's pieces are whole", async () => {
    const name = "é€😀".repeat(20_000);
    const { rows } = await read(
      `title\ntrackId,name,lengthM\n${[1, 2, 3, 4].map((id) => `${id},${name},1\n`).join("")}`,
    );
    expect(rows.map((row) => row[1] === name)).toEqual([true, true, true, true]);
  });
});

test.each([
  ["an empty file", "", /tracks\.csv: the file is empty/],
  ["a missing column", "trackId,name\n1,x\n", /needs the column lengthM, but the header is "trackId, name"/],
  ["no header", "1,x,5\n", /needs the columns trackId, name, lengthM/],
  ["another separator below the header", "trackId,name,lengthM\n1;x;5\n", /1 of 1 lines do not fit.*"1;x;5"/],
  [
    "an unreadable column",
    dated("11 févr. 1973", "7 août 1984", "2 mai 2004"),
    /opened is not a date in 3 of 3 rows.*"11 févr/,
  ],
  [
    "points in whole numbers",
    CSV.replace(/^\d+/gm, "1.234"),
    /such as "1.234". If the points mark thousands.*--decimal comma/,
  ],
  ["an endless line", `trackId,name,lengthM\n1,${"x".repeat(4e6)},5\n`, /longer than the limit/],
])("%s is refused with the cause", async (_what, content, message) => {
  await expect(read(content)).rejects.toThrow(message);
});
