import { crc32, deflateSync } from 'node:zlib';

/** How much of a pixel a shape covers is rounded to so many steps. */
export const FULL = 15;
/** Edges leave the rest of the palette to the colours that are asked for. */
const MOST_WITH_BLENDS = 208;
/** A blend takes a colour of the palette that is this close, as a squared distance. */
const CLOSE = 40;
const SIGNATURE = Buffer.from('\x89PNG\r\n\x1a\n', 'latin1');

export type Rgb = readonly [red: number, green: number, blue: number];

/** A rectangle of coverages, from 0 to `FULL`. */
export interface Mask {
  left: number;
  top: number;
  width: number;
  height: number;
  levels: Uint8Array;
}

/** The pixels of the picture before. Fresh ones for each would pile up until the next garbage collection. */
let spare: Buffer | undefined;

function chunk(type: string, data: Uint8Array): Buffer {
  const bytes = Buffer.alloc(data.length + 12);
  bytes.writeUInt32BE(data.length);
  bytes.write(type, 4);
  bytes.set(data, 8);
  bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), data.length + 8);
  return bytes;
}

/** An opaque picture of up to 256 colours. At one byte a pixel, it compresses four times as fast as a full-colour one. */
export class Picture {
  /** As PNG has them: each row starts with its filter, which is 0 for none. */
  private readonly rows: Buffer;
  private readonly palette: Rgb[];
  /** For each colour that is painted with: what each colour of the palette becomes at each level, plus one. */
  private readonly blends = new Map<string, Uint16Array>();

  constructor(
    readonly width: number,
    readonly height: number,
    background: Rgb,
  ) {
    const size = (width + 1) * height;
    this.rows = spare && spare.length >= size ? spare.fill(0, 0, size) : Buffer.alloc(size);
    spare = undefined;
    this.palette = [background];
  }

  private indexOf(colour: Rgb, isBlend: boolean): number {
    let [nearest, least] = [0, Infinity];
    for (const [index, other] of this.palette.entries()) {
      const distance = (other[0] - colour[0]) ** 2 + (other[1] - colour[1]) ** 2 + (other[2] - colour[2]) ** 2;
      if (distance < least) [nearest, least] = [index, distance];
    }
    const isKnown = isBlend ? least <= CLOSE || this.palette.length >= MOST_WITH_BLENDS : least === 0 || this.palette.length === 256;
    return isKnown ? nearest : this.palette.push(colour) - 1;
  }

  /** Paints through a mask, moved by whole pixels. What falls outside the picture is left out. */
  paint({ left, top, width, height, levels }: Mask, colour: Rgb, opacity: number, dx = 0, dy = 0): void {
    const { rows, palette } = this;
    const key = [...colour, opacity].join();
    const blends = this.blends.get(key) ?? new Uint16Array(256 * (FULL + 1));
    this.blends.set(key, blends);
    const blend = (under: number, level: number): number => {
      const share = (level / FULL) * opacity;
      const mixed = (channel: 0 | 1 | 2): number => Math.round(colour[channel] * share + (palette[under] as Rgb)[channel] * (1 - share));
      return (blends[under * (FULL + 1) + level] = this.indexOf([mixed(0), mixed(1), mixed(2)], share < 1) + 1);
    };
    const [x0, y0] = [left + dx, top + dy];
    const [first, end] = [Math.max(-x0, 0), Math.min(width, this.width - x0)];
    for (let y = Math.max(-y0, 0); y < Math.min(height, this.height - y0); y++) {
      const from = y * width;
      const to = (y0 + y) * (this.width + 1) + 1 + x0;
      for (let x = first; x < end; x++) {
        const level = levels[from + x] as number;
        if (level === 0) continue;
        const under = rows[to + x] as number;
        rows[to + x] = ((blends[under * (FULL + 1) + level] as number) || blend(under, level)) - 1;
      }
    }
  }

  /** The picture cannot be used afterwards. */
  toPng(): Buffer {
    const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 8, 3, 0, 0, 0]);
    header.writeUInt32BE(this.width);
    header.writeUInt32BE(this.height, 4);
    const pixels = deflateSync(this.rows.subarray(0, (this.width + 1) * this.height), { level: 2, chunkSize: 1 << 17 });
    spare = this.rows;
    return Buffer.concat([SIGNATURE, chunk('IHDR', header), chunk('PLTE', Uint8Array.from(this.palette.flat())), chunk('IDAT', pixels), chunk('IEND', Buffer.alloc(0))]);
  }
}
