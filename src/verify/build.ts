import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DataError, ToolError } from '../code/errors.js';
import { packagePath } from '../package.js';
import type { Rtl } from '../rtl/design.js';
import { CORES, designPorts, type Core, type Ports } from '../rtl/ports.js';
import { cachedFolder, contentKey, prune, touch } from '../tools/cache.js';
import { findCompiler } from '../tools/compiler.js';
import { cachePath } from '../tools/files.js';
import { complaint, mustRun, runProgram, type Program } from '../tools/program.js';
import { findVerilator, verilatorVersion } from '../tools/verilator.js';
import { writeSources } from './write-sources.js';

/** A design compiled together with the harness. */
export interface Simulator {
  readonly path: string;
  readonly ports: Ports;
}

export interface BuildOptions {
  /** Both, by default. A build that can trace takes only one. */
  readonly cores?: readonly Core[];
  /** Takes longer to compile, and repays it in a long run. */
  readonly optimize?: boolean;
  readonly trace?: boolean;
  /** A C++ file to build around the cores, in place of the harness. */
  readonly main?: string;
}

interface Toolchain {
  readonly verilator: Program;
  readonly version: number;
  readonly compiler: Program;
  readonly include: string;
  /** Changes whenever the tools or the harness do. */
  readonly key: string;
}

const KEPT_BUILDS = 256;
const SIM = packagePath('sim');

/**
 * Verilates and compiles a design, or finds it in the cache. This calls the compiler itself:
 * Verilator's makefile would compile its library anew for each design, and cannot take spaces.
 */
export async function buildSimulator(rtl: Rtl, options: BuildOptions = {}): Promise<Simulator> {
  const { cores = CORES, optimize = false, trace = false, main } = options;
  const tools = await toolchain();
  const ports = designPorts(rtl.config);
  const level = optimize ? '-O2' : '-O0';
  const mainText = main && readFileSync(main, 'utf8');
  const pins = cores.map((core) => portWidths(ports, core));
  const key = contentKey(tools.key, rtl.config.name, rtl.sources, pins, level, trace, mainText);

  const folder = await cachedFolder(cachePath('builds', key), async (draft) => {
    const work = join(draft, 'work');
    mkdirSync(work);
    for (const core of cores) await verilate(tools, rtl, core, work, trace);
    for (const core of cores) checkPorts(rtl, core, ports, work);
    writeFileSync(join(work, 'design.h'), designHeader(work, cores, ports, trace));
    const [prelude, ...objects] = await Promise.all([
      precompiledPrelude(tools, level),
      sharedObject(tools, join(SIM, 'runtime.cpp'), '-O1'),
      ...(main ? [] : [sharedObject(tools, join(SIM, 'harness.cpp'), '-O2')]),
      ...(trace ? [sharedObject(tools, join(tools.include, 'verilated_vcd_c.cpp'), '-O0')] : []),
    ]);
    // Copied, so that its #include finds the precompiled prelude and not the one beside it.
    copyFileSync(main ?? join(SIM, 'cores.cpp'), join(work, 'main.cpp'));
    // The objects come first: where both hold an inline function, the linker keeps the first.
    const args = [level, '-I', prelude, '-I', SIM, ...objects, 'main.cpp', '-o', '../simulator'];
    await compile(tools, args, work);
    rmSync(work, { recursive: true });
    prune(cachePath('builds'), KEPT_BUILDS);
  });
  touch(folder);
  return { path: join(folder, 'simulator'), ports };
}

const toolchains = new Map<string, Promise<Toolchain>>();

function toolchain(): Promise<Toolchain> {
  const verilator = findVerilator();
  const compiler = findCompiler();
  const describe = async (): Promise<Toolchain> => {
    const [version, root, compilerVersion] = await Promise.all([
      verilatorVersion(verilator),
      mustRun('run Verilator', verilator, ['--getenv', 'VERILATOR_ROOT']),
      mustRun('run the C++ compiler', compiler, ['--version']),
    ]);
    const harness = readdirSync(SIM).map((name) => readFileSync(join(SIM, name), 'utf8'));
    const key = contentKey(version, root, compiler, compilerVersion, process.arch, harness);
    const include = join(root.trim(), 'include');
    return { verilator, version: Number(version), compiler, include, key };
  };
  const name = contentKey(verilator, compiler);
  if (!toolchains.has(name)) toolchains.set(name, describe());
  return toolchains.get(name)!;
}

async function compile(tools: Toolchain, args: string[], cwd: string): Promise<void> {
  const includes = ['-I', tools.include, '-I', join(tools.include, 'vltstd')];
  const common = ['-std=gnu++17', '-pthread', '-pipe', '-w', ...includes];
  await mustRun('compile the simulator', tools.compiler, [...common, ...args], { cwd });
}

/** An object file that every design links. */
async function sharedObject(tools: Toolchain, source: string, level: string): Promise<string> {
  const key = contentKey(tools.key, readFileSync(source, 'utf8'), level);
  const folder = await cachedFolder(cachePath('objects', key), (draft) =>
    compile(tools, [level, '-c', source, '-o', 'shared.o'], draft),
  );
  return join(folder, 'shared.o');
}

/** A folder with prelude.h and its precompiled form, which GCC uses and Clang passes over. */
function precompiledPrelude(tools: Toolchain, level: string): Promise<string> {
  return cachedFolder(cachePath('objects', contentKey(tools.key, 'prelude', level)), (draft) => {
    copyFileSync(join(SIM, 'prelude.h'), join(draft, 'prelude.h'));
    return compile(tools, [level, '-x', 'c++-header', 'prelude.h', '-o', 'prelude.h.gch'], draft);
  });
}

async function verilate(
  tools: Toolchain,
  rtl: Rtl,
  core: Core,
  work: string,
  trace: boolean,
): Promise<void> {
  const cwd = join(work, 'verilog');
  const files = writeSources(rtl, cwd);
  const top = `${rtl.config.name}_${core}`;
  const args = [
    ...['--cc', '--top-module', top, '--prefix', `V${core}`, '--Mdir', '..'],
    ...['-Wno-fatal', '-Wno-lint', '-Wno-style', '--x-assign', 'unique', '--x-initial', 'unique'],
    ...(tools.version >= 5 ? ['--no-timing'] : []),
    ...(trace ? ['--trace', '--trace-max-width', '65536', '--trace-max-array', '1024'] : []),
    ...files,
  ];
  const outcome = await runProgram(tools.verilator, args, { cwd });
  if (outcome.status === 0) return;
  const reason = /^%Error[^:]*: (.*)/m.exec(outcome.stderr)?.[1] ?? complaint(outcome);
  const Failure = /Internal Error/.test(reason) ? ToolError : DataError;
  throw new Failure(`Verilator cannot build ${top}: ${reason}`);
}

/** The width of each port that a core must have. */
function portWidths(ports: Ports, core: Core): Record<string, number> {
  const { messageWidth, frameWidth, idWidth } = ports;
  const side = (prefix: string, data: number): Record<string, number> => ({
    [`${prefix}_axis_tdata`]: data,
    [`${prefix}_axis_tvalid`]: 1,
    [`${prefix}_axis_tready`]: 1,
    [`${prefix}_axis_tlast`]: 1,
    ...(idWidth > 0 && { [`${prefix}_axis_tid`]: idWidth }),
  });
  return core === 'encoder'
    ? { clk: 1, rst: 1, ...side('s', messageWidth), ...side('m', frameWidth) }
    : { clk: 1, rst: 1, ...side('s', frameWidth), ...side('m', messageWidth), m_axis_tuser: 3 };
}

/** An edited core may have other ports; say so before the compiler does, at greater length. */
function checkPorts(rtl: Rtl, core: Core, ports: Ports, work: string): void {
  const header = readFileSync(join(work, `V${core}.h`), 'utf8');
  const declared = header.matchAll(/VL_(?:IN|OUT)\w*\([(&]*(\w+)\)?,(\d+),(\d+)/g);
  const found = new Map([...declared].map(([, name, high, low]) => [name, +high! - +low! + 1]));
  for (const [name, width] of Object.entries(portWidths(ports, core))) {
    if (found.get(name) === width) continue;
    const has = found.has(name) ? `it has ${found.get(name)}` : 'it has no such port';
    throw new DataError(
      `${rtl.config.name}_${core} needs a port ${name} of ${width} bits, and ${has}; undo the edit or generate it again.`,
    );
  }
}

/** All the Verilated code as one translation unit, so that the headers are read once. */
function designHeader(work: string, cores: readonly Core[], ports: Ports, trace: boolean): string {
  const code = readdirSync(work).filter((name) => name.endsWith('.cpp'));
  return [
    ...cores.map((core) => `#define ${core.toUpperCase()} V${core}`),
    `#define HAS_TID ${Number(ports.idWidth > 0)}`,
    `#define VM_TRACE ${Number(trace)}`,
    ...(trace ? ['#include "verilated_vcd_c.h"'] : []),
    ...code.sort().map((name) => `#include "${name}"`),
    '',
  ].join('\n');
}
