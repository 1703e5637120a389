import { createHash } from 'node:crypto';
import { mkdir, readFile, rm, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { ButtonStyle, ComponentType, type APIActionRowComponent, type APIButtonComponentWithCustomId } from 'discord.js';
import { messageOf } from '../../model/errors.js';
import type { Log } from '../../model/log.js';
import type { Button, Message } from '../../model/reply.js';
import { filesIn } from '../folder.js';

const ID_LENGTH = 100;
const MOST_KEPT = 10_000;
const PRUNE_EVERY = 500;
// Buttons stay in channels for years, so both forms of id must always be understood.
const WHOLE = 'run:';
const KEPT = /^kept:([0-9a-f]{32})$/;

export type ButtonRow = APIActionRowComponent<APIButtonComponentWithCustomId>;

const digestOf = (line: string): string => createHash('sha256').update(line).digest('hex').slice(0, 32);

/** A button's id is its command line. Where that is too long for Discord, it is the name of a file that holds the line. */
export class DiscordButtons {
  private written = 0;

  constructor(
    private readonly folder: string,
    private readonly log: Log,
  ) {}

  private async prune(): Promise<void> {
    const paths = (await filesIn(this.folder)).map((name) => join(this.folder, name));
    if (paths.length <= MOST_KEPT) return;
    const dated = await Promise.all(paths.map(async (path) => ({ path, at: (await stat(path)).mtimeMs })));
    for (const { path } of dated.sort((a, b) => b.at - a.at).slice(MOST_KEPT)) await rm(path, { force: true });
  }

  private async idFor(line: string): Promise<string> {
    if (WHOLE.length + line.length <= ID_LENGTH) return WHOLE + line;
    if (this.written++ % PRUNE_EVERY === 0) await this.prune();
    await mkdir(this.folder, { recursive: true });
    await writeFile(join(this.folder, digestOf(line)), line);
    return `kept:${digestOf(line)}`;
  }

  /** A line that cannot be kept costs its message only that button. */
  private async component({ label, line }: Button): Promise<APIButtonComponentWithCustomId[]> {
    try {
      return [{ type: ComponentType.Button, style: ButtonStyle.Secondary, label, custom_id: await this.idFor(line) }];
    } catch (error) {
      this.log.warn(`A button is left out on Discord: ${messageOf(error)}`);
      return [];
    }
  }

  async rows({ buttons = [] }: Message): Promise<ButtonRow[]> {
    const components = (await Promise.all(buttons.map((button) => this.component(button)))).flat();
    return components.length ? [{ type: ComponentType.ActionRow, components }] : [];
  }

  /** Undefined where the line is no longer kept whole: half of one would lose its filters. */
  async lineOf(id: string): Promise<string | undefined> {
    if (id.startsWith(WHOLE)) return id.slice(WHOLE.length);
    const [, name] = KEPT.exec(id) ?? [];
    const line = name && (await readFile(join(this.folder, name), 'utf8').catch(() => undefined));
    return line && digestOf(line) === name ? line : undefined;
  }
}
