import { DataError } from '../../code/errors.js';
import { plainText, StreamFault } from './text.js';

/** A file to read, and its name for errors. */
export interface Input {
  readonly name: string;
  readonly chunks: AsyncIterable<Buffer>;
}

export interface LineParser {
  /** One line without its ending. A very long one comes in pieces, the later ones `continued`. */
  line(text: Buffer, start: number, end: number, continued: boolean): void;
  finish(): void;
}

/** What is wrong with the current line, and the fix: a sentence less its capital and full stop. */
export class LineFault extends Error {}

const LF = 0x0a;
const CR = 0x0d;
const LONG_LINE = 1 << 16;

/** Feeds a file to a parser, and passes on whatever the parser leaves in `results`. */
export async function* parseLines<T>(
  input: Input,
  parser: LineParser,
  results: T[],
): AsyncGenerator<T> {
  const splitter = new Splitter(parser);
  try {
    for await (const chunk of plainText(input.chunks)) {
      splitter.push(chunk);
      yield* results.splice(0);
    }
    splitter.finish();
    yield* results.splice(0);
  } catch (error) {
    if (!(error instanceof LineFault || error instanceof StreamFault)) throw error;
    throw new DataError(`${input.name}, line ${splitter.line}: ${error.message}.`);
  }
}

/** Ends lines at LF, CRLF or CR, and drops byte-order marks, which `cat` leaves in mid-file too. */
class Splitter {
  line = 1;
  private rest: Buffer = Buffer.alloc(0);
  private continued = false;
  private afterCr = false;

  constructor(private readonly parser: LineParser) {}

  push(chunk: Buffer): void {
    if (chunk.length === 0) return;
    const find = (byte: number, from: number): number => {
      const at = chunk.indexOf(byte, from);
      return at < 0 ? chunk.length : at;
    };
    let start = this.afterCr && chunk[0] === LF ? 1 : 0;
    this.afterCr = chunk.at(-1) === CR;
    for (let lf = -1, cr = -1; ; this.line++) {
      if (lf < start) lf = find(LF, start);
      if (cr < start) cr = find(CR, start);
      const end = Math.min(lf, cr);
      if (end === chunk.length) break;
      if (this.rest.length === 0) this.emit(chunk, start, end);
      else this.emitRest(chunk.subarray(start, end));
      this.continued = false;
      start = end === cr && chunk[end + 1] === LF ? end + 2 : end + 1;
    }
    this.rest = Buffer.concat([this.rest, chunk.subarray(start)]);
    if (this.rest.length > LONG_LINE) {
      this.emitRest();
      this.continued = true;
    }
  }

  finish(): void {
    if (this.rest.length > 0) this.emitRest();
    else if (!this.continued && this.line > 1) this.line--;
    this.parser.finish();
  }

  private emitRest(...more: Buffer[]): void {
    const text = Buffer.concat([this.rest, ...more]);
    this.rest = Buffer.alloc(0);
    this.emit(text, 0, text.length);
  }

  private emit(text: Buffer, start: number, end: number): void {
    while (text[start] === 0xef && text[start + 1] === 0xbb && text[start + 2] === 0xbf) start += 3;
    this.parser.line(text, start, end, this.continued);
  }
}
