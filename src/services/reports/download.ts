export interface Download {
  filename: string;
  contentType: string;
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

export const CSV_TYPE = "text/csv; charset=utf-8";
