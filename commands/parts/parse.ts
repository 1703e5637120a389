import { splitLine, type Word } from '../../src/model/command-line.js';
import type { CommandSpec, OptionSpec, OptionValues } from '../../src/model/command.js';
import { UsageError } from '../../src/model/errors.js';
import { parsePeriod } from '../../src/model/period.js';
import { nearest } from '../../src/model/text.js';
import { DAY, parseDuration } from '../../src/model/time.js';
import type { Context } from './define.js';

type Reader = Pick<Context, 'say' | 'now' | 'zone'>;

export const LONGEST_LINE = 2000;
const NAMED_PERIODS = ['today', 'yesterday', 'all'];
const FLAG_VALUES = new Map([['true', true], ['yes', true], ['false', false], ['no', false]]);
const LIMIT = /^[1-9]\d{0,8}$/;
const LONGEST_DURATION_DAYS = 3660;

export function findCommand<Spec extends CommandSpec>(name: string, commands: readonly Spec[], { say }: Pick<Context, 'say'>): Spec {
  const command = commands.find((candidate) => candidate.name === name);
  if (command) return command;
  const names = commands.map((candidate) => candidate.name);
  throw new UsageError(say.error.unknownCommand(name, nearest(name, names), names));
}

function suggestPeriod(text: string): string | undefined {
  const [, count, unit] = /^([1-9]\d*) ?(h|d|w|m|y)[a-z]*$/i.exec(text) ?? [];
  if (count && unit) return count + unit.toLowerCase().replace('m', 'mo');
  return LIMIT.test(text) ? `${text}d` : nearest(text, NAMED_PERIODS);
}

function wholeDuration(text: string): number | undefined {
  const ms = parseDuration(text) ?? 0;
  // 1.1s is not quite 1,100 ms in floating point.
  return ms >= 1 && ms <= LONGEST_DURATION_DAYS * DAY && Math.abs(ms - Math.round(ms)) < 1e-3 ? Math.round(ms) : undefined;
}

function readValue(key: string, spec: OptionSpec, text: string, { say, now, zone }: Reader): OptionValues[keyof OptionValues] {
  const lower = text.toLowerCase();
  const refuse = (message: string): never => {
    throw new UsageError(message);
  };
  const refuseChoice = (choices: readonly string[]): never => refuse(say.error.badChoice(key, text, nearest(text, choices), choices));
  switch (spec.type) {
    case 'period':
      return parsePeriod(text, now, zone) ?? refuse(say.error.badPeriod(text, suggestPeriod(text)));
    case 'limit':
      return lower === 'all' ? Infinity : LIMIT.test(text) ? Number(text) : refuse(say.error.badLimit(text));
    case 'count':
      return LIMIT.test(text) ? Number(text) : refuse(say.error.badCount(key, text));
    case 'duration':
      return wholeDuration(text) ?? refuse(say.error.badDuration(key, text, LONGEST_DURATION_DAYS));
    case 'choice':
      return spec.choices?.includes(lower) ? lower : refuseChoice(spec.choices ?? []);
    case 'flag':
      return FLAG_VALUES.get(lower) ?? refuseChoice(['true', 'false']);
    case 'text':
    case 'words':
      return text;
  }
}

/** Whether a word without a key can only be meant for this option. A bare number is a year if it looks like one. */
function claims(key: string, spec: OptionSpec, word: string): boolean {
  const lower = word.toLowerCase();
  if (spec.type === 'period') return NAMED_PERIODS.includes(lower) || (/^\d/.test(word) && (/\D/.test(word) || /^(19[7-9]|20\d)\d$/.test(word)));
  // Hours, days and weeks are periods too.
  if (spec.type === 'duration') return /^[\d.]+(ms|s|m|min)$/.test(lower);
  if (spec.type === 'limit') return lower === 'all' || /^\d+$/.test(word);
  return spec.type === 'flag' ? lower === key : (spec.choices?.includes(lower) ?? false);
}

function freeTextKey({ options }: CommandSpec): string | undefined {
  return Object.keys(options).find((key) => options[key]?.type === 'words');
}

/** The words of a line that calls this command. */
export function wordsFor(command: CommandSpec, line: string): Word[] {
  return splitLine(line, freeTextKey(command) ? Object.keys(command.options) : undefined).words;
}

/** Gives each word to its option, still as text. */
export function assignWords(command: CommandSpec, words: Word[], { say }: Pick<Context, 'say'>): Record<string, string> {
  const { options } = command;
  const keys = Object.keys(options);
  const given: Record<string, string> = {};
  for (const { key, value } of words) {
    if (key === undefined) continue;
    if (!keys.includes(key)) throw new UsageError(say.error.unknownOption(key, nearest(key, keys), keys));
    if (key in given && !options[key]?.list) throw new UsageError(say.error.twice(key));
    if (!value.trim()) throw new UsageError(say.error.noValue(key));
    given[key] = key in given ? `${given[key]},${value.trim()}` : value.trim();
  }
  const textKey = freeTextKey(command);
  if (textKey) {
    const text = words.flatMap(({ key = textKey, value, isQuoted }) => (key !== textKey ? [] : isQuoted && options[key]?.phrases && !/["“”]/.test(value) ? `"${value}"` : value)).join(' ').trim();
    if (!text) throw new UsageError(say.error.noText(command.name, command.examples[0]));
    return { ...given, [textKey]: text };
  }
  for (const { value } of words.filter((word) => word.key === undefined)) {
    const free = Object.entries(options).filter(([key]) => !(key in given));
    const [key, spec] = free.find(([name, option]) => claims(name, option, value)) ?? free.find(([, option]) => option.bare) ?? [];
    if (key && spec) {
      given[key] = spec.type === 'flag' ? 'true' : value;
      continue;
    }
    const emptyKey = keys.find((name) => value.toLowerCase() === `${name}:`);
    if (emptyKey) throw new UsageError(say.error.noValue(emptyKey));
    const bareWords = free.flatMap(([name, option]) => (option.type === 'period' ? NAMED_PERIODS : option.type === 'flag' ? [name] : (option.choices ?? [])));
    throw new UsageError(say.error.strayWord(value, nearest(value, bareWords), keys));
  }
  return given;
}

export function readValues({ options }: CommandSpec, given: Record<string, string>, reader: Reader): Record<string, unknown> {
  return Object.fromEntries(
    Object.entries(options).map(([key, spec]) => {
      const text = given[key] ?? spec.default ?? (spec.type === 'flag' ? 'false' : undefined);
      return [key, text === undefined ? undefined : readValue(key, spec, text, reader)];
    }),
  );
}
