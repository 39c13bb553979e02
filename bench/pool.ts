// Speed and memory of `dloco encode` and `decode`, beside gzip -6 on the same random bytes.
// `tsx bench/pool.ts --large` adds a file ten times the size, and the same reads ten times over.

import { spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { appendFileSync, closeSync, mkdtempSync, openSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import process from 'node:process';
import { parseArgs } from 'node:util';
import { print, table } from '../src/cli/output.js';
import { packagePath } from '../src/package.js';

const MEGABYTES = 50;
const RUNS = 3;
const GROWTH = 10;
/** Room for noise in "linear" and "does not grow". */
const TOLERANCE = 1.25;

interface Cost {
  readonly seconds: number;
  readonly cpuSeconds: number;
  readonly peakMegabytes: number;
}

const { values } = parseArgs({ options: { large: { type: 'boolean' } } });
const cwd = mkdtempSync(join(tmpdir(), 'dloco-bench-'));
process.on('exit', () => rmSync(cwd, { recursive: true, force: true }));
process.on('SIGINT', () => process.exit(130));

function timed(program: string, args: string[], stdout: number | 'ignore'): [number, string] {
  const start = performance.now();
  const run = spawnSync(program, args, { cwd, stdio: ['ignore', stdout, 'pipe', 'pipe'] });
  if (run.status !== 0) throw new Error(`${program} failed: ${run.error ?? run.stderr}`);
  return [(performance.now() - start) / 1000, String(run.output[3])];
}

const REPORT_USAGE = `data:text/javascript,import { writeSync } from 'node:fs';
  process.on('exit', () => writeSync(3, JSON.stringify(process.resourceUsage())));`;

function dloco(command: string, inputs: string[], output: string): Cost {
  rmSync(join(cwd, output), { force: true });
  const args = ['--import', REPORT_USAGE, packagePath('bin/dloco.js'), command, ...inputs];
  const [seconds, text] = timed(process.execPath, [...args, '-o', output], 'ignore');
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(text) as NodeJS.ResourceUsage;
  return { seconds, cpuSeconds: (userCPUTime + systemCPUTime) / 1e6, peakMegabytes: maxRSS / 1e3 };
}

function gzipSeconds(): number {
  const output = openSync(join(cwd, 'file.gz'), 'w');
  const [seconds] = timed('gzip', ['-6', '-c', 'file'], output);
  closeSync(output);
  return seconds;
}

function makeFile(megabytes: number): void {
  rmSync(join(cwd, 'file'), { force: true });
  for (let done = 0; done < megabytes; done++) appendFileSync(join(cwd, 'file'), randomBytes(1e6));
}

const encode = (): Cost => dloco('encode', ['file'], 'pool');

function decode(copies = 1): Cost {
  const cost = dloco('decode', new Array<string>(copies).fill('pool'), 'back');
  timed('cmp', ['file', 'back'], 'ignore');
  return cost;
}

const fastest = (costs: Cost[]): Cost => costs.toSorted((a, b) => a.seconds - b.seconds)[0]!;

const costs: [string, Cost][] = [];
const targets: string[][] = [];

function judge(what: string, value: number, relation: '>=' | '<=', target: number): void {
  const met = relation === '>=' ? value >= target : value <= target;
  targets.push([what, value.toFixed(2), `${relation} ${target}`, met ? 'met' : 'MISSED']);
  if (!met) process.exitCode = 1;
}

makeFile(MEGABYTES);
const rounds = Array.from({ length: RUNS }, () => [gzipSeconds(), encode(), decode()] as const);
const gzip = Math.min(...rounds.map((round) => round[0]));
const small = {
  encode: fastest(rounds.map((round) => round[1])),
  decode: fastest(rounds.map((round) => round[2])),
};
for (const [name, cost] of Object.entries(small)) {
  costs.push([`${name} ${MEGABYTES} MB`, cost]);
  judge(`${name} speed / gzip's`, gzip / cost.seconds, '>=', 0.5);
}

if (values.large) {
  const repeated = decode(GROWTH);
  costs.push([`decode ${MEGABYTES} MB, ${GROWTH} times the reads`, repeated]);
  makeFile(GROWTH * MEGABYTES);
  const large = { encode: encode(), decode: decode() };
  for (const name of ['encode', 'decode'] as const) {
    costs.push([`${name} ${GROWTH * MEGABYTES} MB`, large[name]]);
    const perByte = large[name].seconds / GROWTH / small[name].seconds;
    judge(`${name} time a byte, large / small`, perByte, '<=', TOLERANCE);
  }
  const memory = (a: Cost, b: Cost): number => a.peakMegabytes / b.peakMegabytes;
  const extra = large.decode.peakMegabytes - small.decode.peakMegabytes;
  judge('encode memory, large / small', memory(large.encode, small.encode), '<=', TOLERANCE);
  judge('decode memory, many reads / few', memory(repeated, small.decode), '<=', TOLERANCE);
  judge('decode memory a byte of output', extra / ((GROWTH - 1) * MEGABYTES), '<=', 1.5);
}

print(
  `gzip -6 takes ${gzip.toFixed(2)} s on ${MEGABYTES} MB; at that size each is the best of ${RUNS}.\n`,
);
const rows = costs.map(([name, { seconds, cpuSeconds, peakMegabytes }]) => [
  name,
  seconds.toFixed(2),
  cpuSeconds.toFixed(2),
  peakMegabytes.toFixed(0),
]);
print(table(['run', 'seconds', 'CPU seconds', 'peak MB'], rows));
print(`\n${table(['figure', 'measured', 'target', ''], targets)}`);
