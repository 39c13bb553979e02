import type { DesignConfig } from './config.js';

/** The synthesizable part of a design: what is simulated, sized and proved. */
export interface Rtl {
  readonly config: DesignConfig;
  /** Verilog text by relative path, in the order of `<name>.f`. */
  readonly sources: Readonly<Record<string, string>>;
}

/** A whole delivery, in memory. */
export interface Design extends Rtl {
  /** Every file of the folder by relative path: the sources, the testbench, the manifest, ... */
  readonly files: Readonly<Record<string, string>>;
}
