declare module "parquetjs-lite" {
  interface Reader {
    readonly metadata: { readonly num_rows: { toString(): string } | number };
    close(): Promise<void>;
  }
  const parquet: { ParquetReader: { openFile(path: string): Promise<Reader> } };
  export default parquet;
}
