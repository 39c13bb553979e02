import { flagNames } from '../../code/model.js';
import type { DesignConfig } from '../config.js';
import { designPorts } from '../ports.js';
import { verilogFile } from '../sources.js';
import type { Timing } from '../timing.js';
import { testVectors } from './vectors.js';

/** The self-checking testbench by relative path, its top module last. */
export function testbenchFiles(
  config: DesignConfig,
  timings: readonly Timing[],
): Record<string, string> {
  const { name } = config;
  const { models, messageWidth, frameWidth, idWidth } = designPorts(config);
  const { sound, damaged } = testVectors(models);
  const messages = {
    table: 'messages',
    width: 'MESSAGE_WIDTH',
    bits: models.map((model) => model.messageBits),
  };
  const frames = {
    table: 'frames',
    width: 'FRAME_WIDTH',
    bits: models.map((model) => 2 * model.frameSymbols),
  };
  const context = {
    name,
    messageWidth,
    frameWidth,
    idWidth,
    modal: idWidth > 0,
    spareId: models.length < 2 ** idWidth,
    sound: sound.length,
    damaged: damaged.length,
    vectors: [...sound, ...damaged].map((vector, row) => ({
      ...vector,
      row,
      last: Number(vector.last),
      remark: [vector.letters, ...flagNames(vector.flags)].join(' '),
    })),
    // A stall must outlast a beat to reach back into a serial core.
    pause: 2 + 2 * Math.max(...timings.map(({ interval }) => interval)),
    patience: 4 * Math.max(...timings.map(({ latency }) => latency)),
    benches: [
      { core: 'encoder', id: 'enc', beats: 'SOUND', in: messages, out: frames, flags: false },
      { core: 'decoder', id: 'dec', beats: 'VECTORS', in: frames, out: messages, flags: true },
    ],
  };
  return {
    [`tb/${name}_tb_stream.v`]: verilogFile(config, 'delivery/tb_stream', context),
    [`tb/${name}_tb.v`]: verilogFile(config, 'delivery/tb', context),
  };
}
