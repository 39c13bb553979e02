import { bitLength } from '../../code/bits.js';
import { bridgeCaveat } from '../../code/bridges.js';
import type { Architecture, DesignConfig } from '../config.js';
import { designPorts } from '../ports.js';
import { planAccumulator, type AccumulatorPlan } from './accumulator.js';
import {
  planBridge,
  planBridgeCheck,
  planFramer,
  TALLY_FAN_IN,
  type BridgePlan,
  type FramerPlan,
} from './framing.js';
import { planModes, widest, type ModePlan } from './modes.js';
import { planRom, type RomPlan } from './rom.js';
import { planSteps, type StepsPlan } from './steps.js';
import { planTree, type TreePlan } from './tree.js';

/** Sizes are those of the widest mode. */
interface SharedPlan {
  readonly name: string;
  readonly arch: Architecture;
  readonly balance: boolean;
  readonly caveat: string;
  readonly modes: readonly ModePlan[];
  /** There is more than one mode. */
  readonly modal: boolean;
  readonly modeBits: number;
  readonly m: number;
  readonly positionBits: number;
  readonly indexBits: number;
  readonly wordBits: number;
  readonly messageBits: number;
  readonly frameBits: number;
  /** Of `tdata`. */
  readonly messageWidth: number;
  readonly frameWidth: number;
  readonly bridge: BridgePlan;
  readonly framer: FramerPlan;
  readonly check: { readonly tallyClocks: number };
  readonly tallyFanIn: typeof TALLY_FAN_IN;
}

interface SerialPlan {
  readonly serial: true;
  readonly outputStage: 'output_register';
  readonly rom: RomPlan;
  readonly rank: AccumulatorPlan;
}

interface PipelinedPlan {
  readonly serial: false;
  readonly outputStage: 'skid_buffer';
  readonly unrank: StepsPlan;
  readonly rank: TreePlan;
}

/** Every width, constant and stage of a design. The templates only lay it out. */
export type Plan = SharedPlan & (SerialPlan | PipelinedPlan);

export function planDesign(config: DesignConfig): Plan {
  const { name, arch, balance, optimize } = config;
  const { messageWidth, frameWidth, idWidth } = designPorts(config);
  const modes = planModes(config);
  const m = widest(modes, (mode) => mode.m);
  const datapaths: SerialPlan | PipelinedPlan =
    arch === 'serial'
      ? {
          serial: true,
          outputStage: 'output_register',
          rom: planRom(modes),
          rank: planAccumulator(modes),
        }
      : {
          serial: false,
          outputStage: 'skid_buffer',
          unrank: planSteps(modes, optimize),
          rank: planTree(modes, balance, optimize),
        };
  return {
    ...datapaths,
    name,
    arch,
    balance,
    caveat: bridgeCaveat(config.bridge) ?? '',
    modes,
    modal: modes.length > 1,
    modeBits: idWidth,
    m,
    positionBits: bitLength(m - 1),
    indexBits: widest(modes, (mode) => mode.indexBits),
    wordBits: 2 * m,
    messageBits: widest(modes, (mode) => mode.messageBits),
    frameBits: 2 * widest(modes, (mode) => mode.frameSymbols),
    messageWidth,
    frameWidth,
    bridge: planBridge(config.bridge),
    framer: planFramer(config, m),
    check: planBridgeCheck(config, m, datapaths.rank.latency),
    tallyFanIn: TALLY_FAN_IN,
  };
}
