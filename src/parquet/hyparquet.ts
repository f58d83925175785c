// All that is used of hyparquet's inner modules. They may change in any release, so its version is pinned exactly.

/** Its main entry would load three times as many modules. */
async function importModules() {
  const [
    { parquetMetadata, parquetSchema },
    { parquetHeader },
    { deltaBinaryUnpack },
    { byteStreamSplit },
    { readPlain },
  ] = await Promise.all([
    import('hyparquet/src/metadata.js'),
    import('hyparquet/src/column.js'),
    import('hyparquet/src/delta.js'),
    import('hyparquet/src/encoding.js'),
    import('hyparquet/src/plain.js'),
  ]);
  return { parquetMetadata, parquetSchema, parquetHeader, deltaBinaryUnpack, byteStreamSplit, readPlain };
}

export type Hyparquet = Awaited<ReturnType<typeof importModules>>;

let loading: Promise<Hyparquet> | undefined;

/** Importing a module again is not free, and a file has many columns to read. */
export function loadHyparquet(): Promise<Hyparquet> {
  loading ??= importModules();
  return loading;
}
