import { createParser, type EventSourceMessage } from 'eventsource-parser';
import { endlessGuard } from './endless.js';
import { LineCutter, LONGEST_LINE_BYTES } from './lines.js';

export type Frame = EventSourceMessage & { tooLong?: boolean };

/** The frames that each chunk completes. One that is too long comes cut short, so that its id still moves the stream past it. */
export async function* framesOf(chunks: AsyncIterable<Buffer>): AsyncIterable<{ frames: Frame[]; size: number }> {
  const cutter = new LineCutter();
  const guard = endlessGuard('event');
  const frames: Frame[] = [];
  let [length, tooLong] = [0, false];
  const parser = createParser({ onEvent: (frame) => frames.push(tooLong ? { ...frame, tooLong } : frame) });
  for await (const chunk of chunks) {
    for (const line of cutter.push(chunk)) {
      const isData = line.text.startsWith('data');
      if (isData) length += line.text.length;
      if (!isData || length <= LONGEST_LINE_BYTES) parser.feed(`${line.text}\n`);
      if (isData) tooLong ||= line.tooLong || length > LONGEST_LINE_BYTES;
      if (line.text === '') [length, tooLong] = [0, false];
    }
    guard(chunk.length, frames.length > 0);
    yield { frames: frames.splice(0), size: chunk.length };
  }
}
