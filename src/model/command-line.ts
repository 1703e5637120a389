import { GROUP_COMMAND } from './command.js';

export interface Word {
  /** The part before the colon of `key:value`. */
  key?: string;
  value: string;
}

// Chat clients turn quotes curly. A single quote closes only at the end of a word, so that "l'été" is no quote.
const WORD = /(?:([a-z_]+):[ \u00a0]?)?(?:["“”„]([^"“”]*)["“”]?|«\s*([^»]*?)\s*»|['‘](.*?)['’](?=\s|$)|(\S+))/giy;

/** Splits `top-users 7d forum:"Off topic"` into the command's name and its words. A leading `/boucle` is dropped. */
export function splitLine(line: string): { name: string; words: Word[] } {
  const words: Word[] = [];
  for (let rest = line.trim(); rest; rest = rest.slice(WORD.lastIndex).trimStart()) {
    WORD.lastIndex = 0;
    const [, key, ...spellings] = WORD.exec(rest) ?? [];
    const value = spellings.find((spelling) => spelling !== undefined) ?? '';
    words.push(key ? { key: key.toLowerCase(), value } : { value });
  }
  if (words[0] && !words[0].key && GROUP_COMMAND.test(words[0].value)) words.shift();
  const [first, ...others] = words;
  const name = first ? [first.key, first.value].filter(Boolean).join(':') : '';
  return { name: name.replace(/^\//, '').toLowerCase(), words: others };
}

/** The line that runs a command with these options. */
export function joinLine(name: string, options: Record<string, string | undefined>): string {
  const quote = (value: string): string => (!/[\s"“”']/.test(value) ? value : /["“”]/.test(value) ? `'${value}'` : `"${value}"`);
  return [name, ...Object.entries(options).flatMap(([key, value]) => (value ? [`${key}:${quote(value)}`] : []))].join(' ');
}
