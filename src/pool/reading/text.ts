import { createGunzip } from 'node:zlib';

type Chunks = AsyncIterable<Buffer>;

/** A fault below the level of lines. Whoever counts the lines adds the place. */
export class StreamFault extends Error {}

const OTHER_FORMATS = { bzip2: '425a68', xz: 'fd377a58', zstd: '28b52ffd', zip: '504b0304' };

/** The text of a file as UTF-8, whether it came plain or in gzip, in UTF-8 or UTF-16. */
export async function* plainText(file: Chunks): AsyncGenerator<Buffer> {
  let [magic, chunks] = await peek(file);
  while (magic.startsWith('1f8b')) [magic, chunks] = await peek(gunzip(chunks));
  for (const [format, start] of Object.entries(OTHER_FORMATS)) {
    if (magic.startsWith(start)) {
      throw new StreamFault(`the file is in ${format} format; unpack it, or use gzip`);
    }
  }
  // Without a byte-order mark, UTF-16 shows by the zero half of its first character.
  if (/^(fffe|(?!00)..00)/.test(magic)) yield* transcode(chunks, 'utf-16le');
  else if (/^(feff|00(?!00))/.test(magic)) yield* transcode(chunks, 'utf-16be');
  else yield* chunks;
}

/** The first four bytes in hex, and the whole stream still to be read. */
async function peek(chunks: Chunks): Promise<[string, Chunks]> {
  const source = chunks[Symbol.asyncIterator]();
  let head = Buffer.alloc(0);
  while (head.length < 4) {
    const next = await source.next();
    if (next.done) break;
    head = Buffer.concat([head, next.value]);
  }
  async function* whole(): Chunks {
    try {
      yield head;
      yield* { [Symbol.asyncIterator]: () => source };
    } finally {
      await source.return?.();
    }
  }
  return [head.toString('hex', 0, 4), whole()];
}

async function* transcode(chunks: Chunks, encoding: string): Chunks {
  const decoder = new TextDecoder(encoding);
  for await (const chunk of chunks) yield Buffer.from(decoder.decode(chunk, { stream: true }));
  if (decoder.decode() !== '') throw new StreamFault('the UTF-16 text is cut off; copy it again');
}

/** Deflate grows a thousandfold at most, so a slice of this size bounds the memory. */
const GZIP_SLICE = 1 << 15;

/** Fed by hand: a pipeline would drop the text before a fault, and with it the line number. */
async function* gunzip(chunks: Chunks): Chunks {
  const stream = createGunzip({ chunkSize: 1 << 18 });
  const text: Buffer[] = [];
  let fault: NodeJS.ErrnoException | undefined;
  let wake = (): void => {};
  stream.on('data', (chunk: Buffer) => text.push(chunk));
  stream.on('error', (error) => (fault = error));
  stream.on('close', () => wake());
  async function* after(step: (done: () => void) => void): Chunks {
    if (!stream.closed) await new Promise<void>((resolve) => step((wake = resolve)));
    yield* text.splice(0);
    if (fault === undefined) return;
    const cause = fault.code === 'Z_BUF_ERROR' ? 'cut off' : `damaged (${fault.message})`;
    throw new StreamFault(`the gzip data is ${cause}; copy the file again`);
  }

  try {
    let fed = 0;
    for await (const chunk of chunks) {
      for (let at = 0; at < chunk.length; at += GZIP_SLICE) {
        const slice = chunk.subarray(at, at + GZIP_SLICE);
        if (stream.bytesWritten === fed) yield* after((done) => stream.write(slice, () => done()));
        // zlib stops in silence at a zero after a member. That is right only for padding.
        if (slice.subarray(Math.max(0, stream.bytesWritten - fed)).some((byte) => byte !== 0)) {
          throw new StreamFault('the gzip data is damaged (a gap of zeros); copy the file again');
        }
        fed += slice.length;
      }
    }
    yield* after(() => stream.end());
  } finally {
    stream.destroy();
  }
}
