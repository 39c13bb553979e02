import { join } from 'node:path';
import { UsageError } from '../code/errors.js';
import { quote } from '../code/params.js';
import { resolveConfig, type RawConfig } from '../rtl/config.js';
import type { Rtl } from '../rtl/design.js';
import { isRecord, MANIFEST, parseManifest, type Manifest } from '../rtl/manifest.js';
import { readJson, readText } from './text-file.js';

export function readManifest(folder: string): Manifest {
  const path = join(folder, MANIFEST);
  return parseManifest(readJson(path), path);
}

/** The settings in a manifest, or in a JSON object whose keys are the flags of gen-rtl. */
export function readConfigFile(path: string): RawConfig {
  const json = readJson(path);
  if (!isRecord(json)) {
    throw new UsageError(`${path} holds no JSON object; write one such as {"m": 21, "l": 3}.`);
  }
  return 'manifestVersion' in json ? parseManifest(json, path).config : json;
}

/** A generated folder as it stands: the files that its `<name>.f` lists, edits included. */
export function readRtlFolder(folder: string): Rtl {
  const config = resolveConfig(readManifest(folder).config);
  const list = join(folder, `${config.name}.f`);
  const paths = readText(list)
    .split(/\r\n?|\n/)
    .map((line) => line.trim().replaceAll('\\', '/').replace(/^\.\//, ''))
    .filter((line) => line !== '' && !/^(#|\/\/)/.test(line));
  if (paths.length === 0) {
    throw new UsageError(`${list} lists no file; run gen-rtl --force to write it again.`);
  }
  // The paths go on to tools' scripts and build folders.
  const odd = paths.find((path) => !/^\w[\w.-]*(\/\w[\w.-]*)*$/.test(path));
  if (odd !== undefined) {
    throw new UsageError(
      `${list} lists ${quote(odd)}; give one path a line, inside the folder, of letters, digits and _ . - only.`,
    );
  }
  const sources = paths.map((path): [string, string] => [path, readText(join(folder, path))]);
  return { config, sources: Object.fromEntries(sources) };
}
