import { basename } from 'node:path/posix';
import { configFlags, type DesignConfig } from './config.js';
import type { Rtl } from './design.js';
import { planDesign, type Plan } from './plan/plan.js';
import { render } from './render.js';

/** The templates that a design uses, each after the ones that it instantiates. */
function modules(plan: Plan): string[] {
  const { serial, modal, balance, bridge, outputStage } = plan;
  const when = (needed: boolean, ...paths: string[]): string[] => (needed ? paths : []);
  return [
    ...['common/delay', 'common/valid_delay', 'common/hold', `common/${outputStage}`],
    ...when(modal, 'common/mode_latch'),
    ...when(balance || bridge.checksums > 0, 'common/sum_tree'),
    ...when(bridge.checksums > 0, 'common/checksums'),
    'common/bridge',
    ...when(serial, 'common/rom', 'common/adder', 'common/position_counter'),
    ...when(!serial, 'common/lookup', 'common/skew', 'common/skewed_adder'),
    ...when(!serial && plan.unrank.banked, 'common/banked_lookup'),

    ...when(serial, 'encoder/comparator', 'encoder/serial_unrank'),
    ...when(!serial, 'encoder/threshold_table', 'encoder/step', 'encoder/tail'),
    ...when(!serial, 'encoder/pipelined_unrank'),
    ...when(balance, 'encoder/balancer'),
    ...['encoder/framer', 'encoder/encoder'],

    'decoder/run_window',
    ...when(serial, 'decoder/serial_rank'),
    ...when(!serial, 'decoder/term', 'decoder/pipelined_rank'),
    ...['decoder/bridge_check', 'decoder/decoder'],
  ];
}

/** A whole Verilog file: the command that made it, then one template's text. */
export function verilogFile(config: DesignConfig, template: string, context: object): string {
  const command = ['gen-rtl', ...configFlags(config)].join(' ');
  // Blocks that are left out, or that start a new line, leave blanks behind.
  const body = render(`${template}.v`, context)
    .replace(/ +$/gm, '')
    .replace(/\n{3,}/g, '\n\n');
  return render('common/file.v', { command, body });
}

/** The synthesizable Verilog of a design, one module a file. */
export function generateRtl(config: DesignConfig): Rtl {
  const plan = planDesign(config);
  const files = modules(plan).map((template): [string, string] => [
    `rtl/${config.name}_${basename(template)}.v`,
    verilogFile(config, template, plan),
  ]);
  return { config, sources: Object.fromEntries(files) };
}
