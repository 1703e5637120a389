import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { decodeText } from '../collect/decode.js';
import type { KnownLoop } from '../model/analysis.js';
import { messageOf, UsageError } from '../model/errors.js';
import { oneLine } from '../model/text.js';
import { knownLoopsSchema, type ConfigFile } from './config-schema.js';

type Listed = ConfigFile['loops']['known'];

/** A JSON list, or else one pattern a line. A line may start with a tag such as `[ALERTE]`, so a bracket alone does not make it JSON. */
function entriesOf(text: string): unknown {
  if (/^\s*(\[\s*["{\]]|\{)/.test(text)) return JSON.parse(text);
  return text.split(/[\r\n]+/).map(oneLine).filter(Boolean);
}

function readList(file: string): Listed {
  try {
    const { data, error } = knownLoopsSchema.safeParse(entriesOf(decodeText(readFileSync(file))));
    if (data) return data;
    const [entry] = error.issues[0]?.path ?? [];
    throw new Error(`${typeof entry === 'number' ? `entry ${entry + 1}: ` : ''}${error.issues[0]?.message}`);
  } catch (error) {
    throw new UsageError(`Cannot read the known loops in ${file}: ${messageOf(error)}`);
  }
}

/** The config's own, then those of its file. A loop with no name goes by its first pattern. */
export function knownLoops({ known, file }: ConfigFile['loops'], folder: string): KnownLoop[] {
  return [...known, ...(file ? readList(resolve(folder, file)) : [])].map(({ name, patterns }) => ({
    name: oneLine(name ?? (patterns[0] ?? '').split('*').map(oneLine).filter(Boolean).join(' … ')),
    patterns,
  }));
}
