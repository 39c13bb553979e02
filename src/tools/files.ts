import { randomBytes } from 'node:crypto';
import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';

/** An unused name beside `path`, on the same file system, so that a rename onto it is atomic. */
export function temporaryName(path: string): string {
  return join(
    dirname(path),
    `.${basename(path).slice(0, 64)}.${randomBytes(6).toString('hex')}.tmp`,
  );
}

/** Writes a whole file or nothing, making its folder if need be. */
export function writeFileAtomic(path: string, content: string | Uint8Array): void {
  mkdirSync(dirname(path), { recursive: true });
  const temporary = temporaryName(path);
  try {
    writeFileSync(temporary, content, { flag: 'wx' });
    renameSync(temporary, path);
  } finally {
    rmSync(temporary, { force: true });
  }
}

/** A path in the cache: `$DLOCO_CACHE`, or `dloco-rtl` in the user's cache folder. */
export function cachePath(...parts: string[]): string {
  const { DLOCO_CACHE, XDG_CACHE_HOME } = process.env;
  const root = DLOCO_CACHE || join(XDG_CACHE_HOME || join(homedir(), '.cache'), 'dloco-rtl');
  return resolve(root, ...parts);
}
