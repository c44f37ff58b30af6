export interface Facts {
  readonly bytes: number;
  /** By the store's own clock. */
  readonly modifiedAt: number;
}

export interface WantedFile {
  readonly path: string;
  readonly sha256?: string;
}

/** What holds a lake's files: a folder or a bucket. Paths are those of a `Layout`. */
export interface Store {
  read(path: string): Promise<Buffer | undefined>;
  /** Says that these are about to be read. */
  readAhead(paths: readonly string[]): void;
  /** `undefined` unless a file is there. */
  facts(path: string): Promise<Facts | undefined>;
  /** The names in a folder, sorted. */
  list(folder: string): Promise<string[]>;
  /** Every file under a folder, by path. */
  walk(folder: string): Promise<Map<string, Facts>>;
  /** Puts the files at their paths, for DuckDB to read. Returns whether it saw that all match their hashes. */
  fetch(files: readonly WantedFile[]): Promise<boolean>;
  /** Likewise for the files of a folder that may change. Returns their names. */
  fetchFolder(folder: string, isWanted: (name: string) => boolean): Promise<string[]>;
  /** Readers see the old content or the new, never a mix. */
  write(path: string, content: Buffer): Promise<void>;
  /** Likewise, from a file on this machine. */
  copyIn(from: string, to: string): Promise<void>;
  append(path: string, text: string): Promise<void>;
  move(from: string, to: string): Promise<void>;
  remove(paths: readonly string[]): Promise<void>;
}
