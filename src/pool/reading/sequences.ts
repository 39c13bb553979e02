import { LineFault, type LineParser } from './lines.js';

/** Codes above the four symbols. */
export const OTHER = 4;
const SPACE = 8;
const FOREIGN = 16;

/** By byte: a symbol, or one of the codes above. Gaps and stops count as other letters. */
export const CODES = Uint8Array.from({ length: 256 }, (_, byte) => {
  const character = String.fromCharCode(byte);
  const symbol = 'ATGCatgc'.indexOf(character);
  if (symbol >= 0) return symbol & 3;
  return /[A-Za-z*.?-]/.test(character) ? OTHER : /[ \t]/.test(character) ? SPACE : FOREIGN;
});

export interface SequenceSink {
  header?(text: Buffer, start: number, end: number): void;
  /** More of the current read. Returns where it stopped: `end`, or a byte that is no letter. */
  letters(text: Buffer, start: number, end: number): number;
  endRead(): void;
}

export type SequenceFormat = 'fasta' | 'fastq' | 'lines';

const ascii = (character: string): number => character.charCodeAt(0);
const [FASTA_MARK, FASTQ_MARK, PLUS, COMMENT] = ['>', '@', '+', ';'].map(ascii);

function show(byte: number): string {
  if (byte === 0x20 || byte === 0x09) return byte === 0x20 ? 'a space' : 'a tab';
  if (byte > 0x20 && byte < 0x7f) return JSON.stringify(String.fromCharCode(byte));
  return `byte 0x${byte.toString(16).padStart(2, '0')}`;
}

/** FASTA, FASTQ or one sequence a line, as the first character tells. */
export class SequenceParser implements LineParser {
  format: SequenceFormat | undefined;
  /** What the line in hand is, for the sake of its later pieces. */
  private kind: 'blank' | 'skipped' | 'sequence' | 'quality' = 'blank';
  /** How far the open record has come. */
  private stage: 'none' | 'header' | 'sequence' | 'quality' = 'none';
  /** FASTQ letters that still lack a quality. */
  private owed = 0;
  private title: Buffer = Buffer.alloc(0);
  private titleStart = 0;
  private titleEnd = 0;

  constructor(private readonly sink: SequenceSink) {}

  line(text: Buffer, start: number, end: number, continued: boolean): void {
    while (start < end && CODES[text[start]!] === SPACE) start++;
    while (start < end && CODES[text[end - 1]!] === SPACE) end--;
    if (!continued) {
      this.kind = 'blank';
      if (this.stage === 'header') this.stage = 'sequence';
    }
    if (start === end) return;
    if (this.kind === 'blank') this.kind = this.classify(text, start, end);
    if (this.kind === 'sequence') this.sequence(text, start, end);
    else if (this.kind === 'quality') this.quality(text, start, end);
  }

  finish(): void {
    const whole = this.format === 'fastq' ? this.recordIsWhole() : this.stage !== 'header';
    if (!whole)
      throw new LineFault('the file ends inside a record; copy it again, or remove that record');
    this.begin('none');
  }

  private classify(text: Buffer, start: number, end: number): typeof this.kind {
    const first = text[start]!;
    if (first === COMMENT && this.format !== 'fastq') return 'skipped';
    this.format ??= first === FASTA_MARK ? 'fasta' : first === FASTQ_MARK ? 'fastq' : 'lines';
    if (this.format === 'lines') {
      this.begin('sequence');
      return 'sequence';
    }
    if (this.format === 'fasta') {
      return first === FASTA_MARK ? this.header(text, start + 1, end) : 'sequence';
    }
    // Only the count tells a header from a quality line that starts with @.
    if (this.recordIsWhole()) {
      if (first === FASTQ_MARK) return this.header(text, start + 1, end);
      throw new LineFault(
        `a FASTQ record starts with "@", not ${show(first)}; mend this record or the one before`,
      );
    }
    if (this.stage === 'quality') return 'quality';
    if (first !== PLUS) return 'sequence';
    if (
      end > start + 1 &&
      text.compare(this.title, this.titleStart, this.titleEnd, start + 1, end)
    ) {
      throw new LineFault('the "+" line names another read than its "@" line; mend the record');
    }
    this.stage = 'quality';
    return 'skipped';
  }

  private recordIsWhole(): boolean {
    return this.stage === 'none' || (this.stage === 'quality' && this.owed === 0);
  }

  private begin(stage: typeof this.stage): void {
    if (this.stage !== 'none') this.sink.endRead();
    this.stage = stage;
    this.owed = 0;
  }

  private header(text: Buffer, start: number, end: number): 'skipped' {
    this.begin('header');
    this.title = text;
    this.titleStart = start;
    this.titleEnd = end;
    this.sink.header?.(text, start, end);
    return 'skipped';
  }

  private sequence(text: Buffer, start: number, end: number): void {
    this.owed += end - start;
    for (let at = start; (at = this.sink.letters(text, at, end)) < end; at++) {
      if (this.format === 'fasta' && CODES[text[at]!] === SPACE) continue;
      const fix =
        this.format === 'lines' ? 'give FASTA, FASTQ or one sequence a line' : 'mend the record';
      throw new LineFault(`${show(text[at]!)} cannot stand in a sequence; ${fix}`);
    }
  }

  private quality(text: Buffer, start: number, end: number): void {
    this.owed -= end - start;
    if (this.owed < 0) {
      throw new LineFault('the quality is not as long as its sequence; mend the record');
    }
    for (let at = start; at < end; at++) {
      const byte = text[at]!;
      if (byte < 0x21 || byte > 0x7e) {
        throw new LineFault(`${show(byte)} is no FASTQ quality; mend the record`);
      }
    }
  }
}
