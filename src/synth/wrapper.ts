import type { Bit, Cell, Module } from './netlist.js';

/** The truth table of I0 ^ I1 ^ I2 ^ I3. */
const PARITY = '0110100110010110';

/**
 * A synthesized core with one pin for each of its buses. An input bus comes from a shift register,
 * and an output bus is folded, three bits a cell, into a chain of registered XORs. The cells are
 * added to the netlist, so the core is cell for cell the one whose area is reported.
 */
export function wrapBuses(core: Module): Module {
  const module = structuredClone(core);
  const clock = module.ports.clk!.bits[0]!;
  const nets = Object.values(module.netnames).flatMap((net) => net.bits);
  let lastNet = nets.reduce<number>((last, bit) => Math.max(last, Number(bit) || 0), 1);

  const addRegister = (name: string, input: Bit, output: Bit): Bit => {
    module.cells[`${name}_DFF`] = cell('SB_DFF', { C: clock, D: input }, 'Q', output);
    module.netnames[name] = { bits: [output] };
    return output;
  };

  for (const [name, port] of Object.entries(module.ports)) {
    const { bits, direction } = port;
    if (bits.length === 1) continue;
    let link: Bit = direction === 'input' ? ++lastNet : '0';
    if (direction === 'input') {
      port.bits = [link];
      for (const [at, bit] of bits.entries()) {
        link = addRegister(`wrapper.${name}_reg[${at}]`, link, bit);
      }
    } else {
      for (let at = 0; at < bits.length; at += 3) {
        const [I1 = '0', I2 = '0', I3 = '0'] = bits.slice(at, at + 3);
        const parity = ++lastNet;
        const register = `wrapper.${name}_reg[${at / 3}]`;
        module.cells[`${register}_LUT`] = {
          ...cell('SB_LUT4', { I0: link, I1, I2, I3 }, 'O', parity),
          parameters: { LUT_INIT: PARITY },
        };
        link = addRegister(register, parity, ++lastNet);
      }
      port.bits = [link];
    }
    module.netnames[name] = { bits: port.bits };
  }
  return module;
}

function cell(type: string, inputs: Record<string, Bit>, output: string, net: Bit): Cell {
  const pins = Object.entries({ ...inputs, [output]: net });
  return {
    type,
    parameters: {},
    port_directions: Object.fromEntries(
      pins.map(([pin]) => [pin, pin === output ? 'output' : 'input']),
    ),
    connections: Object.fromEntries(pins.map(([pin, bit]) => [pin, [bit]])),
  };
}
