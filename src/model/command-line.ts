import { GROUP_COMMAND } from './command.js';

export interface Word {
  /** The part before the colon of `key:value`. */
  key?: string;
  value: string;
  /** It has no key, and stood in quotes. */
  isQuoted?: true;
}

// Chat clients turn quotes curly. A single quote closes only at the end of a word, so that "l'été" is no quote.
const WORD = /(?:([a-z_]+):[ \u00a0]?)?(?:["“”„]([^"“”]*)["“”]?|«([^»]*)»|['‘](.*?)['’](?=\s|$)|(\S+))/gisy;
/** As in `where:gt="stairs up"`, where quotes are round only a part of the value, and stay in it. */
const CONDITIONS = /^(where):((?:[^\s"“”„'‘«=~<>]|[=~<>](?:["“”„][^"“”]*["“”]|['‘][^'‘’]*['’])?)+)(?=\s|$)/i;

/** The word that a text starts with, and how many characters it takes. */
function firstWord(text: string, onlyKeys?: string[]): [Word, number] {
  WORD.lastIndex = 0;
  const [typed = text, key, ...spellings] = CONDITIONS.exec(text) ?? WORD.exec(text) ?? [];
  // French puts spaces inside its quotes.
  const value = spellings[1]?.trim() ?? spellings.find((spelling) => spelling !== undefined) ?? '';
  if (!key) return [value === typed ? { value } : { value, isQuoted: true }, typed.length];
  const [unspaced = text] = text.split(/\s/, 1);
  const isOption = !onlyKeys || (onlyKeys.includes(key.toLowerCase()) && unspaced !== `${key}:`);
  return isOption ? [{ key: key.toLowerCase(), value }, typed.length] : [{ value: unspaced }, unspaced.length];
}

/**
 * Splits `top-users 7d forum:"Off topic"` into the command's name and its words. A leading `/boucle` is dropped.
 * For free text, `onlyKeys` names the options: any other colon, and one with a space after it, is part of a word.
 */
export function splitLine(line: string, onlyKeys?: string[]): { name: string; words: Word[] } {
  const words: Word[] = [];
  for (let rest = line.trim(); rest; ) {
    const [word, length] = firstWord(rest, onlyKeys);
    words.push(word);
    rest = rest.slice(length).trimStart();
  }
  if (words[0] && !words[0].key && GROUP_COMMAND.test(words[0].value)) words.shift();
  const [first, ...others] = words;
  const name = first ? [first.key, first.value].filter(Boolean).join(':') : '';
  return { name: name.replace(/^\//, '').toLowerCase(), words: others };
}

function quote(value: string): string {
  if (!/[\s"“”„'‘<>()]|^«/.test(value)) return value;
  if (!/["“”]/.test(value)) return `"${value}"`;
  return /['’]\s/.test(value) ? `«${value}»` : `'${value}'`;
}

/** The line that runs a command with these options. Brackets get quotes too, since people paste it into a shell. */
export function joinLine(name: string, options: Record<string, string | undefined>): string {
  return [name, ...Object.entries(options).flatMap(([key, value]) => (value ? [`${key}:${quote(value)}`] : []))].join(' ');
}
