import { fromUtf8 } from '../../sources/table/encoding.js';

export const LONGEST_LINE_BYTES = 1_000_000;
/** How much of a longer line is kept. */
const OPENING_BYTES = 1000;
const [LF, CR] = [10, 13];

export interface CutLine {
  text: string;
  /** Where it starts in the stream, and where the next one does. */
  start: number;
  end: number;
  /** Only its opening is in `text`. */
  tooLong: boolean;
}

/** Cuts bytes into lines, wherever the chunks end, and holds at most one bounded line. A line is decoded whole, so no character is split. */
export class LineCutter {
  private pieces: Buffer[] = [];
  private length = 0;
  private afterReturn = false;

  constructor(private start = 0) {}

  push(chunk: Buffer): CutLine[] {
    const lines: CutLine[] = [];
    let from = 0;
    let [feed, turn] = [chunk.indexOf(LF), chunk.indexOf(CR)];
    while (feed >= 0 || turn >= 0) {
      const at = turn < 0 || (feed >= 0 && feed < turn) ? feed : turn;
      this.hold(chunk.subarray(from, at));
      if (at === feed && this.afterReturn && this.length === 0) this.start++;
      else lines.push(this.take(1));
      this.afterReturn = at === turn;
      from = at + 1;
      if (at === feed) feed = chunk.indexOf(LF, from);
      else turn = chunk.indexOf(CR, from);
    }
    this.hold(chunk.subarray(from));
    return lines;
  }

  /** What came after the last line's end, if anything did. */
  rest(): CutLine | undefined {
    return this.length ? this.take(0) : undefined;
  }

  private hold(piece: Buffer): void {
    if (piece.length && this.length <= LONGEST_LINE_BYTES) this.pieces.push(piece);
    this.length += piece.length;
  }

  private take(ending: number): CutLine {
    const { pieces, length, start } = this;
    const tooLong = length > LONGEST_LINE_BYTES;
    const bytes = pieces.length === 1 && !tooLong ? (pieces[0] as Buffer) : Buffer.concat(pieces, tooLong ? OPENING_BYTES : length);
    [this.pieces, this.length, this.start] = [[], 0, start + length + ending];
    return { text: fromUtf8(bytes).replace(/^\ufeff/, ''), start, end: this.start, tooLong };
  }
}
