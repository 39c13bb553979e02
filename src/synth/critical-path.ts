import type { Cell, Module } from './netlist.js';

/** One step of a path in nextpnr's report, with its delay in ns. */
export interface PathStep {
  readonly type: string;
  readonly delay: number;
  readonly from: { readonly cell: string; readonly port: string };
  readonly to: { readonly cell: string; readonly port: string };
}

/** The slowest way from one register to another. The four shares add up to `ns`. */
export interface CriticalPath {
  readonly from: string;
  readonly to: string;
  /** The input of `to` where the path ends. */
  readonly input: 'data' | 'enable' | 'reset';
  readonly ns: number;
  /** Clock to output, and set-up, which takes in the LUT of the last register's own cell. */
  readonly registerNs: number;
  readonly logicNs: number;
  readonly carryNs: number;
  readonly routingNs: number;
  /** The LUTs in `logicNs`, and the carry cells in `carryNs`. */
  readonly luts: number;
  readonly carries: number;
}

export function totalDelay(steps: readonly PathStep[]): number {
  return Number(steps.reduce((ns, step) => ns + step.delay, 0).toFixed(2));
}

export function describePath(steps: readonly PathStep[], module: Module): CriticalPath {
  const share = (kind: string): PathStep[] => steps.filter((step) => kindOf(step) === kind);
  const end = steps.at(-1)!.to;
  return {
    from: registerName(steps[0]!.to.cell, module),
    to: registerName(end.cell, module),
    input: end.port === 'CEN' ? 'enable' : end.port === 'SR' ? 'reset' : 'data',
    ns: totalDelay(steps),
    registerNs: totalDelay(share('register')),
    logicNs: totalDelay(share('logic')),
    carryNs: totalDelay(share('carry')),
    routingNs: totalDelay(share('routing')),
    luts: share('logic').filter((step) => step.to.port === 'O').length,
    carries: share('carry').filter((step) => step.type === 'logic').length,
  };
}

function kindOf({ type, to }: PathStep): string {
  // A chain's own wires, which are slower from one tile to the next, count with the chain.
  if (to.port === 'COUT' || to.port === 'CIN') return 'carry';
  return type === 'logic' || type === 'routing' ? type : 'register';
}

/** The Verilog's name for the register in one of nextpnr's logic cells. */
function registerName(logicCell: string, module: Module): string {
  const output = flipFlopOf(logicCell, module)?.connections.Q?.[0];
  const names = Object.entries(module.netnames).flatMap(([name, { bits, offset = 0 }]) => {
    const at = output === undefined ? -1 : bits.indexOf(output);
    // Names with $ or _SB_ are Yosys's own.
    if (at < 0 || /\$|_SB_/.test(name)) return [];
    return [bits.length > 1 ? `${name}[${offset + at}]` : name];
  });
  // A register's output has a name in every module that it passes through.
  const rank = (name: string): number => (/_reg(\[\d+\])*$/.test(name) ? 0 : 1000) + name.length;
  return names.sort((a, b) => rank(a) - rank(b))[0] ?? logicCell.replace(/_SB_.*/, '');
}

/** nextpnr names a logic cell after its LUT, with _LC, or after a lone flip-flop, with _DFFLC. */
function flipFlopOf(logicCell: string, { cells }: Module): Cell | undefined {
  const source = cells[logicCell.replace(/_(DFF)?LC$/, '')];
  if (source?.type !== 'SB_LUT4') return source;
  const net = source.connections.O?.[0];
  return Object.values(cells).find((cell) => cell.connections.D?.[0] === net);
}
