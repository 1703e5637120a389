import { createHash } from 'node:crypto';
import { mkdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Say } from '../../i18n/index.js';
import type { Attempt } from '../../model/delivery.js';
import { filesIn } from '../folder.js';
import type { Delivery, WireMessage } from './wire.js';

/** Past this, a message is refused, and so waits with its sender. */
const MOST_KEPT = 1000;
/** Of those that a page has shown, for the next page that opens. */
const SHOWN_KEPT = 20;
const BATCH = 5;
const FILE_NAME = /^\d{15}-[0-9a-f]{16}\.json$/;

const idOf = (name: string): number => parseInt(name, 10);

/** What was sent to the console unasked, a file each, so that it outlasts both the page and the bot. */
export class Inbox {
  private lastId = 0;
  private writing: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly folder: string,
    private readonly say: Say,
  ) {}

  private async names(): Promise<string[]> {
    return (await filesIn(this.folder)).filter((name) => FILE_NAME.test(name)).sort();
  }

  private async write(message: WireMessage, { key, dueAt }: Attempt): Promise<void> {
    const ending = `-${createHash('sha256').update(key).digest('hex').slice(0, 16)}.json`;
    const names = await this.names();
    if (names.some((name) => name.endsWith(ending))) return;
    if (names.length >= MOST_KEPT) throw new Error(this.say.access.console.full(MOST_KEPT));
    const id = (this.lastId = Math.max(Date.now(), this.lastId + 1, idOf(names.at(-1) ?? '0') + 1));
    const draft = join(this.folder, 'draft');
    await mkdir(this.folder, { recursive: true });
    await writeFile(draft, JSON.stringify({ id, heading: this.say.access.console.sent(dueAt), message } satisfies Delivery), { flush: true });
    await rename(draft, join(this.folder, String(id).padStart(15, '0') + ending));
  }

  /** One at a time: a page that has seen an id never asks for a lower one. */
  add(message: WireMessage, attempt: Attempt): Promise<void> {
    const written = this.writing.then(() => this.write(message, attempt));
    this.writing = written.catch(() => undefined);
    return written;
  }

  /** The next few after the one that a page showed last, oldest first, as a JSON list. */
  async after(shown: number): Promise<string> {
    const names = await this.names();
    const old = names.slice(0, Math.max(0, names.findIndex((name) => idOf(name) === shown) + 1 - SHOWN_KEPT));
    await Promise.all(old.map((name) => rm(join(this.folder, name), { force: true })));
    const next = names.filter((name) => idOf(name) > shown).slice(0, BATCH);
    return `[${(await Promise.all(next.map((name) => readFile(join(this.folder, name), 'utf8')))).join(',')}]`;
  }
}
