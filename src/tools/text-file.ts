import { readFileSync, statSync } from 'node:fs';
import { UsageError } from '../code/errors.js';

/** Far above the largest file that gen-rtl writes. */
const MAX_TEXT_BYTES = 64 * 2 ** 20;

/** Reads UTF-8 or UTF-16, with or without a byte-order mark. */
export function readText(path: string): string {
  let bytes: Buffer;
  try {
    if (statSync(path).size > MAX_TEXT_BYTES) throw new Error('it is over 64 MiB');
    bytes = readFileSync(path);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const cause = { ENOENT: 'there is no such file', EISDIR: 'it is a folder' }[code ?? ''];
    throw new UsageError(`Cannot read ${path}: ${cause ?? message}; check the path.`);
  }
  // Our formats start with an ASCII character, so a zero byte gives UTF-16 away.
  const little = (bytes[0] === 0xff && bytes[1] === 0xfe) || bytes[1] === 0;
  const big = (bytes[0] === 0xfe && bytes[1] === 0xff) || bytes[0] === 0;
  return new TextDecoder(big ? 'utf-16be' : little ? 'utf-16le' : 'utf-8').decode(bytes);
}

export function readJson(path: string): unknown {
  const text = readText(path);
  try {
    return JSON.parse(text);
  } catch (error) {
    const cause = (error as Error).message.replace(/[\s\p{C}]+/gu, ' ');
    throw new UsageError(`${path} is not JSON (${cause}); correct it.`);
  }
}
