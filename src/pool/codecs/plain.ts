// Codecs that take one strand at a time, on BigInt and arrays of symbols.

import { mask } from '../../code/bits.js';
import type { Model } from '../../code/model.js';
import type { BlockCode } from '../../related/block-codes.js';
import { immediateCodec, type StrandCodec, type StrandSize } from '../codec.js';
import { getBigInt, getSymbols, putBigInt, putSymbols, Rows } from '../rows.js';

function plainCodec(size: StrandSize, code: Pick<BlockCode, 'encode' | 'decode'>): StrandCodec {
  return immediateCodec(
    size,
    (records) => {
      const strands = new Rows(2 * size.letters, records.count);
      for (let row = 0; row < records.count; row++) {
        const record = getBigInt(records.words, records.start(row), size.bits);
        putSymbols(strands.words, strands.start(row), code.encode(record));
      }
      return strands;
    },
    ({ rows, lengths }) => {
      const records = new Rows(size.bits, rows.count);
      const valid = new Uint8Array(rows.count);
      for (let row = 0; row < rows.count; row++) {
        const record = code.decode(getSymbols(rows.words, rows.start(row), lengths[row]!));
        if (record === undefined) continue;
        putBigInt(records.words, records.start(row), size.bits, record);
        valid[row] = 1;
      }
      return { records, valid };
    },
  );
}

/** One of the related codes: a record is its payload. */
export function blockCodec(code: BlockCode): StrandCodec {
  const slack = code.corrects === 'nothing' ? 0 : 1;
  return plainCodec({ bits: code.payloadBits, letters: code.length, slack }, code);
}

export function dlocoSize(model: Model, frames: number): StrandSize {
  return { bits: frames * model.messageBits, letters: frames * model.frameSymbols, slack: 0 };
}

/** D-LOCO by the plain model: a record is the strand's messages, the first highest. */
export function modelCodec(model: Model, frames: number): StrandCodec {
  const { frameSymbols } = model;
  const width = BigInt(model.messageBits);
  const ones = mask(model.messageBits);
  return plainCodec(dlocoSize(model, frames), {
    encode: (record) =>
      model.encodeStrand(
        Array.from(
          { length: frames },
          (_, at) => (record >> (BigInt(frames - 1 - at) * width)) & ones,
        ),
      ),
    decode(read) {
      let record = 0n;
      for (let end = frameSymbols; end <= read.length; end += frameSymbols) {
        const { message, flags } = model.decodeFrame(
          read.slice(end - frameSymbols, end),
          read[end],
        );
        if (flags !== 0) return undefined;
        record = (record << width) | message;
      }
      return record;
    },
  });
}
