declare module "parquetjs-lite" {
  interface Envelope {
    readHeader(): Promise<void>;
    readFooter(): Promise<{ readonly num_rows: { toString(): string } | number }>;
    close(): Promise<void>;
  }
  const parquet: { ParquetEnvelopeReader: { openFile(path: string): Promise<Envelope> } };
  export default parquet;
}
