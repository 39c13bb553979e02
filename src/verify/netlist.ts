import { DataError } from '../code/errors.js';
import type { Rtl } from '../rtl/design.js';
import { CORES } from '../rtl/ports.js';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cachedFolder, contentKey, prune, touch } from '../tools/cache.js';
import { cachePath } from '../tools/files.js';
import { failureReason } from '../tools/wasm-pool.js';
import { tryYosys, verilogInput, yosysVersion } from '../tools/yosys.js';

/** The same design as flat gates and flip-flops, from Yosys's generic synthesis. */
export async function synthesizeNetlist({ config, sources }: Rtl): Promise<Rtl> {
  const { files, read } = verilogInput(sources);
  const names = CORES.map((core) => `${config.name}_${core}`);
  const script = names
    .flatMap((top) => [
      'design -reset',
      read,
      `synth -flatten -top ${top}`,
      // Verilator would see a loop in a vector whose bits feed each other.
      'splitnets',
      'opt_clean -purge',
      `write_verilog -noattr ${top}.netlist.v`,
    ])
    .join('\n');
  const outputs = names.map((top) => `${top}.netlist.v`);
  const key = contentKey(await yosysVersion(), script, files);
  const folder = await cachedFolder(cachePath('netlists', key), async (draft) => {
    const result = await tryYosys({ script, files });
    if (result.status !== 'ok') {
      throw new DataError(`Yosys cannot synthesize ${config.name}: ${failureReason(result.log)}.`);
    }
    for (const name of outputs) writeFileSync(join(draft, name), result.files[name]!);
    prune(cachePath('netlists'), 32);
  });
  touch(folder);
  const gates = outputs.map((name) => [name, readFileSync(join(folder, name), 'utf8')] as const);
  return { config, sources: Object.fromEntries(gates) };
}
