// How long the whole gen-rtl command takes at m=21, into an empty folder, Node's start included.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { print, table } from '../src/cli/output.js';
import { packagePath } from '../src/package.js';

const TARGET_SECONDS = 0.5;
const RUNS = 9;

function seconds(flags: string): number {
  const cwd = mkdtempSync(join(tmpdir(), 'dloco-bench-'));
  try {
    const start = performance.now();
    execFileSync(process.execPath, [packagePath('bin/gen-rtl.js'), ...flags.split(' ')], { cwd });
    return (performance.now() - start) / 1000;
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

const rows = ['--arch serial', '--arch pipelined', '--arch pipelined --modes 21:2,13:3'].map(
  (flags) => {
    const times = Array.from({ length: RUNS }, () => seconds(flags)).sort((a, b) => a - b);
    const median = times[RUNS >> 1]!;
    if (median >= TARGET_SECONDS) process.exitCode = 1;
    return [flags, median.toFixed(2), TARGET_SECONDS.toFixed(2)];
  },
);
print(table(['gen-rtl --m 21', `median of ${RUNS}, s`, 'target, s'], rows));
