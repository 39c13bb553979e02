import { disparityBound, DISPARITY_LIMIT, EXACT_STRAND_FRAMES } from '../../code/balance.js';
import { bridgeCaveat, BRIDGES } from '../../code/bridges.js';
import type { Model } from '../../code/model.js';
import { formatWord, packWord } from '../../code/symbols.js';
import { configFlags, type DesignConfig } from '../config.js';
import type { Rtl } from '../design.js';
import { CORES, designPorts, type Core, type Ports } from '../ports.js';
import { render } from '../render.js';
import { corePace, type Pace } from './schedule.js';
import { testbenchFiles } from './testbench.js';
import { formatWaveJson, waveJson, waveSvg } from './waveform.js';

/** Where the clock constraints start from, in nanoseconds. */
const CLOCK_PERIOD = { serial: 25, pipelined: 10 };

/** All that goes with the Verilog, by relative path: testbench, flow files and datasheet. */
export function deliveryFiles({ config, sources }: Rtl): Record<string, string> {
  const { name } = config;
  const facts = describe(config);
  const testbench = testbenchFiles(
    config,
    facts.modes.flatMap((mode) => CORES.map((core) => mode[core])),
  );
  const context = { ...facts, rtl: Object.keys(sources), tb: Object.keys(testbench) };
  const pictures = CORES.flatMap((core): [string, string][] => {
    const picture = waveJson(core, facts.modes[0]![core]);
    return [
      [`doc/${core}_timing.json`, formatWaveJson(picture)],
      [`doc/${core}_timing.svg`, waveSvg(picture)],
    ];
  });
  return {
    [`${name}.f`]: `${context.rtl.join('\n')}\n`,
    [`${name}.core`]: render('delivery/core', context),
    ...testbench,
    [`constraints/${name}.sdc`]: render('delivery/clock', { ...context, vivado: false }),
    [`constraints/${name}.xdc`]: render('delivery/clock', { ...context, vivado: true }),
    'doc/datasheet.md': render('delivery/datasheet.md', context),
    ...Object.fromEntries(pictures),
  };
}

type ModeFacts = Record<Core, Pace> & Record<string, unknown>;

/** Everything that the templates of the delivery say. */
function describe(config: DesignConfig): { modes: ModeFacts[] } & Record<string, unknown> {
  const ports = designPorts(config);
  const { models, messageWidth, frameWidth, idWidth } = ports;
  const bridge = BRIDGES[config.bridge];
  const modes = models.map((model, mode) => describeMode(config, model, mode));
  return {
    ...config,
    command: ['gen-rtl', ...configFlags(config)].join(' '),
    serial: config.arch === 'serial',
    clockPeriod: CLOCK_PERIOD[config.arch].toFixed(3),
    messageWidth,
    frameWidth,
    modal: idWidth > 0,
    idWidth,
    modes,
    bridgeBits: bridge.bits,
    bridgeSymbols: bridge.symbols,
    checksummed: bridge.checksums > 0,
    caveat: bridgeCaveat(config.bridge) ?? '',
    drifts: bridge.drifts,
    disparityLimit: DISPARITY_LIMIT,
    exactFrames: EXACT_STRAND_FRAMES,
    example: example(models[0]!),
    instances: CORES.map((core) => instance(core, ports)),
  };
}

function describeMode(config: DesignConfig, model: Model, mode: number): ModeFacts {
  const { params, bridge, indexBits, messageBits, frameSymbols, romBits } = model;
  const [encoder, decoder] = [corePace(config, 'encoder', mode), corePace(config, 'decoder', mode)];
  const field = (top: number, low: number): string =>
    top - low === 1 ? `[${low}]` : `[${top - 1}:${low}]`;
  return {
    ...params,
    mode,
    indexBits,
    messageBits,
    frameSymbols,
    romBits,
    rate: model.rate.toFixed(3),
    disparity: disparityBound(params, 0),
    fields: {
      index: field(messageBits, bridge.bits),
      bits: field(bridge.bits, 0),
      word: field(2 * frameSymbols, 2 * bridge.symbols),
      bridge: field(2 * bridge.symbols, 0),
    },
    encoder,
    decoder,
    timing: Object.entries({ encoder, decoder }).map(([core, pace]) => ({
      ...pace,
      core,
      bitsPerClock: (messageBits / pace.interval).toFixed(2),
    })),
  };
}

/** A one-frame strand whose message is easy to know again: 1, 2, 3, ... in hexadecimal. */
function example(model: Model): object {
  const digits = '123456789abcdef0'.repeat(8).slice(0, Math.floor(model.messageBits / 4));
  const message = BigInt(`0x${digits || '1'}`);
  const frame = model.encodeStrand([message]);
  return { message, frame: packWord(frame), letters: formatWord(frame) };
}

/** The stream ports of a core, for the instantiation to paste. */
function instance(core: Core, { messageWidth, frameWidth, idWidth }: Ports): object {
  const side = (prefix: string, tdata: number, tuser: number): object[] =>
    Object.entries({ tdata, tvalid: 1, tready: 1, tlast: 1, tid: idWidth, tuser })
      .filter(([, width]) => width > 0)
      .map(([signal, width]) => ({
        port: `${prefix}_axis_${signal}`,
        vector: width > 1 ? `[${width - 1}:0]` : '',
      }));
  const ports =
    core === 'encoder'
      ? [...side('s', messageWidth, 0), ...side('m', frameWidth, 0)]
      : [...side('s', frameWidth, 0), ...side('m', messageWidth, 3)];
  return { core, id: core.slice(0, 3), ports };
}
