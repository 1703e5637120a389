import { closeSync, existsSync, fstatSync, mkdirSync, openSync, readdirSync, readFileSync, readSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { decodeModel, encodeModel, FIRST_LINE_BYTES } from '../analysis/sentiment/model-format.js';
import type { Model } from '../analysis/sentiment/model.js';
import { messageOf } from '../model/errors.js';

const SHIPPED = join(dirname(createRequire(import.meta.url).resolve('boucle/package.json')), 'data', 'sentiment');
const NAME = /^([a-z]{2,3})\.model$/;

const ownFolder = (warehouseFile: string): string => join(dirname(warehouseFile), 'models');

export const ownModelFile = (warehouseFile: string, lang: string): string => join(ownFolder(warehouseFile), `${lang}.model`);

function filesIn(folder: string): [lang: string, file: string][] {
  return (existsSync(folder) ? readdirSync(folder).sort() : []).filter((name) => NAME.test(name)).map((name) => [name.replace(NAME, '$1'), join(folder, name)]);
}

export const shippedModelFiles = (): Map<string, string> => new Map(filesIn(SHIPPED));

/** By language. A user's model takes the place of the shipped one. */
export const modelFiles = (warehouseFile: string): Map<string, string> => new Map([...filesIn(SHIPPED), ...filesIn(ownFolder(warehouseFile))]);

/** Differs when the model does, and reads only the file's start. */
export function modelStamp(file: string): string {
  let handle: number | undefined;
  try {
    handle = openSync(file, 'r');
    const start = Buffer.alloc(FIRST_LINE_BYTES);
    return `${start.toString('latin1', 0, readSync(handle, start)).split('\n')[0]} ${fstatSync(handle).size}`;
  } catch {
    // `readModel` says why, if a post turns out to need this model.
    return 'unreadable';
  } finally {
    if (handle !== undefined) closeSync(handle);
  }
}

export function readModel(file: string): Model {
  if (!existsSync(file)) throw new Error(`There is no sentiment model at ${file}.`);
  try {
    return decodeModel(readFileSync(file));
  } catch (cause) {
    const remedy = dirname(file) === SHIPPED ? 'Install Boucle again' : 'Remove it, or make it again with "boucle sentiment train"';
    throw new Error(`Cannot use the model ${file}: ${messageOf(cause)}. ${remedy}.`, { cause });
  }
}

/** A running bot sees the old file or the new one, never half of it. Gives the size in bytes. */
export function writeModel(file: string, model: Model): number {
  const [bytes, partial] = [encodeModel(model), `${file}.${process.pid}.part`];
  try {
    mkdirSync(dirname(file), { recursive: true });
    try {
      writeFileSync(partial, bytes);
      renameSync(partial, file);
    } finally {
      rmSync(partial, { force: true });
    }
  } catch (cause) {
    throw new Error(`Cannot write the model ${file}: ${messageOf(cause)}.`, { cause });
  }
  return bytes.length;
}
