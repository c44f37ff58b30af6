export interface FileInfo {
  readonly bytes: number;
  /** By the store's own clock. */
  readonly modifiedAt: number;
}

export interface FileRef {
  readonly path: string;
  readonly sha256?: string;
}

export interface DiskUse {
  readonly bronze_bytes: number;
  readonly silver_bytes: number;
  readonly gold_bytes: number;
  readonly total_bytes: number;
  readonly free_bytes: number;
}

/** What holds a lake's files: a folder or a bucket. Every path is on this machine, under `root`. */
export interface Store {
  readonly root: string;
  /** Whether files live at their paths, where other programs find them. Otherwise `fetch` puts a copy there. */
  readonly isLocal: boolean;

  read(path: string): Promise<Buffer | undefined>;
  /** Says that these are about to be read. */
  readAhead(paths: readonly string[]): void;
  /** `undefined` unless a file is there. */
  stat(path: string): Promise<FileInfo | undefined>;
  hasFolder(path: string): Promise<boolean>;
  /** The names in a folder, sorted. */
  list(folder: string): Promise<string[]>;
  /** Every file under a folder, by path. */
  walk(folder: string): Promise<Map<string, FileInfo>>;
  /** Puts the files at their paths, for DuckDB to read. Returns whether it saw that all match their hashes. */
  fetch(files: readonly FileRef[]): Promise<boolean>;
  /** Likewise for the files of a folder that may change. Returns their names. */
  fetchFolder(folder: string, isWanted: (name: string) => boolean): Promise<string[]>;
  /** Frees the disk of a copy that `fetch` made. */
  evict(path: string): Promise<void>;

  /** Readers see the old content or the new, never a mix. */
  write(path: string, content: Buffer): Promise<void>;
  /** Likewise, from a file on this machine. */
  copyIn(from: string, to: string): Promise<void>;
  append(path: string, text: string): Promise<void>;
  move(from: string, to: string): Promise<void>;
  remove(paths: readonly string[]): Promise<void>;
  /** Makes the changes to a folder's names survive a power cut. */
  sync(folder: string): Promise<void>;

  diskUse(): Promise<DiskUse>;
  /** Only a store that is slow to read has one. A key holds all that its value depends on. */
  readonly cache?: {
    get(key: readonly unknown[]): Promise<Buffer | undefined>;
    set(key: readonly unknown[], value: Buffer): Promise<void>;
  };
  close(): Promise<void>;
}
