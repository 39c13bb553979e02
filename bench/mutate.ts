/**
 * Plants seeded faults in the generated Verilog, and counts how many cosim and prove each catch.
 * Usage: tsx bench/mutate.ts [mutants for each design] [seed]
 *
 * It fails if one that behaves differently at the ports is proved right.
 */
import { note, print, table } from '../src/cli/output.js';
import { DataError } from '../src/code/errors.js';
import { readInteger } from '../src/code/params.js';
import { Random } from '../src/code/random.js';
import { configFlags, resolveConfig } from '../src/rtl/config.js';
import { CORES } from '../src/rtl/ports.js';
import { generateRtl } from '../src/rtl/sources.js';
import { coreTiming } from '../src/rtl/timing.js';
import { workerLimit } from '../src/tools/wasm-pool.js';
import { cosimulate } from '../src/verify/cosim.js';
import { readGates, type Gates } from '../src/verify/prove/gates.js';
import { prove } from '../src/verify/prove/prove.js';
import { sameLogic, samePorts, type Pair } from './mutation/equivalence.js';
import { mutantsOf, type Mutant } from './mutation/mutants.js';

/** Small, so that hundreds can be built; between them they use every module. */
const DESIGNS = [
  { m: 7, l: 3 },
  { m: 5, l: 2, bridge: 'II-A', modes: '5:1,3:3' },
  { m: 9, l: 3, arch: 'pipelined' },
  { m: 7, l: 2, bridge: 'II-B-strict', modes: '5:3,7:4', arch: 'pipelined' },
].map(resolveConfig);

const TIME_LIMIT_MS = 300_000;
const perDesign = readInteger('The count', process.argv[2] ?? 50, { min: 1, max: 1000 });
const seed = readInteger('The seed', process.argv[3] ?? 1, { min: 0, max: 2 ** 32 });

interface Result {
  readonly mutant: Mutant;
  readonly cosim: boolean;
  readonly prove: boolean;
  /** Of one that cosim passes: what a bounded search for a difference at the ports found. */
  readonly ports?: string;
}

/** Nothing, if the mutant does not compile or is the same logic in other words. */
async function judge(mutant: Mutant, originals: Gates[]): Promise<Result | undefined> {
  const { rtl } = mutant;
  const changed: Pair[] = [];
  let cosim: boolean;
  try {
    for (const [at, core] of CORES.entries()) {
      const gates = await readGates(rtl, core, TIME_LIMIT_MS);
      const pair = {
        core,
        modal: rtl.config.modes.length > 0,
        original: originals[at]!,
        mutant: gates,
      };
      if (!(await sameLogic(pair))) changed.push(pair);
    }
    if (changed.length === 0) return undefined;
    cosim = !(await cosimulate(rtl, { frames: 2000 })).passed;
  } catch (error) {
    // Verilator answers some nonsense, such as a negative width, with an internal error.
    if (error instanceof DataError || /cannot build/.test(String(error))) return undefined;
    throw error;
  }
  const proof = await prove(rtl, {
    timeLimitMs: TIME_LIMIT_MS,
    cores: changed.map(({ core }) => core),
  });
  const caught = { mutant, cosim, prove: !proof.proved };
  if (cosim) return caught;

  for (const pair of changed) {
    const { latency, interval } = coreTiming(rtl.config, pair.core);
    const depth = latency + interval + 4;
    const outcome = await samePorts(pair, depth);
    if (outcome !== 'proved') {
      return { ...caught, ports: outcome === 'refuted' ? 'they differ' : outcome };
    }
  }
  return { ...caught, ports: 'none' };
}

const rows: (string | number)[][] = [];
const all: Result[] = [];
let setAside = 0;

function summarize(name: string, results: Result[]): void {
  const share = (tool: 'cosim' | 'prove'): string => {
    const count = results.filter((result) => result[tool]).length;
    return `${count} (${((100 * count) / results.length).toFixed(1)}%)`;
  };
  const survivors = results.filter((result) => !result.cosim && !result.prove).length;
  rows.push([name, results.length, share('cosim'), share('prove'), survivors]);
}

for (const config of DESIGNS) {
  const rtl = generateRtl(config);
  const originals = await Promise.all(CORES.map((core) => readGates(rtl, core, TIME_LIMIT_MS)));
  const queue = mutantsOf(rtl, new Random(seed));
  const results: Result[] = [];
  let wanted = perDesign;
  const work = async (): Promise<void> => {
    while (wanted > 0) {
      const { value: mutant, done } = queue.next();
      if (done) return;
      wanted--;
      const result = await judge(mutant as Mutant, originals);
      if (result === undefined) [wanted, setAside] = [wanted + 1, setAside + 1];
      else {
        results.push(result);
        note(
          `${all.length + results.length}: ${result.mutant.label}: cosim ${result.cosim}, prove ${result.prove}`,
        );
      }
    }
  };
  await Promise.all(Array.from({ length: workerLimit() }, work));
  summarize(configFlags(config).join(' '), results);
  all.push(...results);
}
summarize('all', all);

print(table(['design', 'mutants', 'cosim catches', 'prove catches', 'survivors'], rows));
print(
  `\n${setAside} more were set aside: they do not compile, or are the same logic as the original.`,
);
const open = all.filter((result) => !result.cosim || !result.prove);
print('\nMutants that either check passes:');
for (const { mutant, cosim, prove: refused, ports } of open) {
  const verdicts = `cosim ${cosim ? 'fails' : 'passes'}, prove ${refused ? 'fails' : 'passes'}`;
  print(
    `${mutant.rtl.config.arch} ${mutant.label}: ${verdicts}; difference at the ports: ${ports ?? 'seen by cosim'}`,
  );
  print(`    ${mutant.line}`);
}
if (open.some((result) => !result.prove && result.ports !== 'none')) process.exitCode = 1;
