import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, vi } from 'vitest';

/** Gives a test file, and the programs it starts, an empty cache, so that the tools really run. */
export function useEmptyCache() {
  const cache = mkdtempSync(join(tmpdir(), 'dloco cache-'));
  vi.stubEnv('DLOCO_CACHE', cache);
  afterAll(() => rmSync(cache, { recursive: true, force: true }));
  return cache;
}

export const circuit = (text) => ({ top: 't', sources: { 't.v': text } });
