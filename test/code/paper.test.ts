// Figures from Irimagzi, Uslan and Hareedy, arXiv 2311.08325.
import { expect, test } from 'vitest';
import { disparityBound } from '../../src/code/balance.js';
import { Codebook } from '../../src/code/codebook.js';
import { Model } from '../../src/code/model.js';
import { formatWord, parseWord } from '../../src/code/symbols.js';

test.each([
  ['Example 2', 4, 3, 252n, { AAAT: 0n, ATAT: 16n, ATGC: 26n, GGGC: 168n, CCCG: 251n }],
  ['Example 3', 5, 4, 1020n, { AAAAT: 0n, TAATT: 260n, GGGGC: 680n, CATGC: 792n, CCCCG: 1019n }],
  ['Example 4', 9, 3, 242820n, { TTGCGTCGC: 86431n, AGCCAACTT: 44455n }],
])('the indices of %s', (_, m, l, size, indices) => {
  const book = new Codebook(m, l);
  expect(book.size).toBe(size);
  for (const [word, index] of Object.entries(indices)) {
    expect(book.rank(parseWord(word))).toBe(index);
    expect(formatWord(book.unrank(index))).toBe(word);
  }
});

test.each([
  ['II-A', ['01', '11'], 'TTGCGTCGC ACG AGCCAACTT CAC'],
  ['II-B', ['0', '1'], 'TTGCGTCGC AGT AGCCAACTT GCT'],
  ['III', ['', ''], 'TTGCGTCGC GAGAC AGCCAACTT CTCTC'],
])('the strand of Examples 4 and 5 with bridge %s', (bridge, bits, strand) => {
  const model = new Model({ m: 9, l: 3, bridge, balance: false });
  const messages = ['10101000110011111', '01010110110100111'].map((index, at) =>
    BigInt(`0b${index}${bits[at]}`),
  );
  const letters = strand.replaceAll(' ', '');
  expect(formatWord(model.encodeStrand(messages))).toBe(letters);
  expect(model.decodeStrand(parseWord(letters))).toEqual(
    messages.map((message) => ({ message, flags: 0 })),
  );
});

// The paper sometimes rounds a rate and sometimes truncates it.
const expectRate = (model, normalized) =>
  expect(Math.abs(model.rate / 2 - normalized)).toBeLessThan(0.0001);

test.each([
  ['I', [9, 13, 21, 33, 51, 99], [0.85, 0.8929, 0.9318, 0.9559, 0.9712, 0.98]],
  ['II-A', [9, 13, 21, 33, 51, 99], [0.75, 0.8125, 0.875, 0.9167, 0.9444, 0.9657]],
  ['II-B', [9, 13, 21, 33, 51, 99], [0.7083, 0.7812, 0.8541, 0.9027, 0.9351, 0.9607]],
  ['III', [15, 21, 33, 51, 63, 99], [0.7, 0.7692, 0.8421, 0.8929, 0.9044, 0.9375]],
])('Table I: rates with bridge %s', (bridge, lengths, rates) => {
  lengths.forEach((m, at) => expectRate(new Model({ m, l: 3, bridge }), rates[at]));
});

test('Table I: the capacity', () => {
  const growth = Number((new Codebook(200, 3).size << 32n) / new Codebook(199, 3).size) / 2 ** 32;
  expect(Math.log2(growth) / 2).toBeCloseTo(0.9912, 4);
});

test.each([
  [27, 9, 'III', 288, 45, 0.8125, 703],
  [21, 10, 'II-B', 240, 45, 0.8541, 421],
  [17, 10, 'I', 180, 45, 0.9167, 273],
  [33, 9, 'II-A', 324, 42, 0.9167, 1057],
  [21, 10, 'I', 220, 45, 0.9318, 421],
])('Table II: m=%i, %i frames, bridge %s', (m, frames, bridge, length, leastGc, rate, romBits) => {
  const model = new Model({ m, l: 3, bridge });
  expect(frames * model.frameSymbols).toBe(length);
  expect(Math.round(50 - (50 * disparityBound(model.params, frames)) / length)).toBe(leastGc);
  expectRate(model, rate);
  expect(model.romBits).toBe(romBits);
});

test('Table III: adder sizes', () => {
  const sizes = (bridge, lengths) => lengths.map((m) => new Model({ m, bridge }).indexBits);
  expect(sizes('I', [9, 21, 33, 51, 99])).toEqual([16, 40, 64, 100, 195]);
  expect(sizes('III', [15, 33, 51, 63, 99])).toEqual([28, 64, 100, 123, 195]);
});
