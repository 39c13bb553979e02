/** The parts of Yosys's JSON netlist that timing needs. */

/** A net's number, or a constant such as "0". */
export type Bit = number | string;

export interface Cell {
  type: string;
  parameters: Record<string, string>;
  port_directions: Record<string, 'input' | 'output'>;
  connections: Record<string, Bit[]>;
}

export interface Module {
  ports: Record<string, { direction: 'input' | 'output'; bits: Bit[] }>;
  cells: Record<string, Cell>;
  netnames: Record<string, { bits: Bit[]; offset?: number }>;
}

export interface Netlist {
  modules: Record<string, Module>;
}

export function portBits(module: Module): number {
  return Object.values(module.ports).reduce((total, port) => total + port.bits.length, 0);
}
