import type { Say } from '../i18n/index.js';
import { sum } from '../model/numbers.js';
import type { FileLimits, Message, Row } from '../model/reply.js';
import { oneLine, shorten, webLink } from '../model/text.js';

const LONGEST = { label: 150, text: 500, url: 500, followUp: 500 };
const MOST_FOLLOW_UPS = 5;

/** How a platform writes formatted text. */
export interface Markup {
  /** Makes any text show as it is. */
  escape: (text: string) => string;
  /** Shows text that holds no backtick as it is, in fixed width. */
  code: (text: string) => string;
  /** These two are given escaped text. */
  bold: (text: string) => string;
  link: (row: Required<Row>, separator: string, say: Say) => string;
}

function write(message: Message, rowsEach: number, longestText: number, { escape, code, bold, link }: Markup, say: Say): string[] {
  const text = (plain: string, length = longestText): string => escape(shorten(oneLine(plain), length));
  const sections = message.sections.map(({ title, sentence, rows = [], ranked }) => [
    ...(title ? [bold(text(title, LONGEST.label))] : []),
    ...(sentence ? [text(sentence)] : []),
    ...rows.slice(0, rowsEach).map((row, index) => {
      const [label, value, url] = [text(row.label, LONGEST.label), text(row.value), webLink(row.url)];
      const separator = ranked ? ' — ' : say.access.colon;
      return `${ranked ? `${index + 1}.` : '•'} ${url && url.length <= LONGEST.url ? link({ label, value, url }, separator, say) : label + separator + value}`;
    }),
  ]);
  const isCut = message.sections.some(({ rows = [] }) => rows.length > rowsEach);
  const notes = [...message.notes, ...(isCut ? [say.caveat.rowsLeftOut] : [])].map((note) => `⚠️ ${text(note)}`);
  // One that is too long is left to its button, since a part of it would be another command.
  const commands = message.followUps
    .map((line) => oneLine(`/${message.groups?.[line] ?? 'boucle'} ${line}`))
    .map((line) => (line.includes('`') ? escape(line) : code(line)))
    .filter((line) => line.length <= LONGEST.followUp)
    .slice(0, MOST_FOLLOW_UPS);
  const next = commands.length ? [`${escape(say.help.tryNext)}${say.access.colon}${commands.join(' · ')}`] : [];
  // Notes come before rows, so that they are what stays of a message that must be cut.
  const paragraphs = [[text(message.sentence), ...notes], ...sections, next].filter((lines) => lines.length);
  return paragraphs.flatMap((lines, index) => (index ? ['', ...lines] : lines));
}

/** A message, all but its title, as lines of at most `room` characters together. The last rows give way first. */
export function layOut(message: Message, room: number, markup: Markup, say: Say): string[] {
  const fits = (lines: string[]): boolean => sum(lines.map((line) => line.length + 1)) <= room;
  const most = Math.max(0, ...message.sections.map(({ rows = [] }) => rows.length));
  for (let rowsEach = most; rowsEach > 0; rowsEach--) {
    const lines = write(message, rowsEach, LONGEST.text, markup, say);
    if (fits(lines)) return lines;
  }
  const whole = write(message, 0, LONGEST.text, markup, say);
  const lines = fits(whole) ? whole : write(message, 0, LONGEST.label, markup, say);
  while (!fits(lines)) lines.pop();
  return lines;
}

/** Joins lines into as few texts of at most `length` characters as it can. */
export function pack(lines: string[], length: number): string[] {
  const texts: string[] = [];
  for (const line of lines) {
    const last = texts.at(-1);
    if (last !== undefined && last.length + line.length < length) texts[texts.length - 1] = `${last}\n${line}`;
    else texts.push(line);
  }
  return texts.map((text) => text.trim()).filter(Boolean);
}

/** Tighter limits, after a platform has refused a message's files as too large without saying what it would take. */
export function halved(limits: FileLimits, { files }: Message): FileLimits {
  return { ...limits, bytesEach: Math.floor(Math.max(...files.map((file) => file.data.length)) / 2) };
}
