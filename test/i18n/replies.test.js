import { describe, expect, test } from 'vitest';
import { splitByFont } from '../../charts/fonts.ts';
import { COMMANDS } from '../../commands/index.ts';
import { createSay } from '../../src/i18n/index.ts';
import { analysed, topic } from '../support/analysed.js';

const TOPICS = [
  topic('s0', 'is my starter dead??', '2023-01-10T10:00Z', 'old', { loop: 1, subject: 'starter', forum: 'Help', replies: 1 }),
  topic('s1', 'Is my starter dead?', '2024-05-01T10:00Z', 'ann', { loop: 1, subject: 'starter', forum: 'Help', replies: 2, tags: ['Levain'] }),
  topic('s2', 'Starter dead', '2024-05-10T10:00Z', 'bob', { loop: 1, subject: 'starter', forum: 'Help' }),
  topic('s3', 'My starter is dead', '2024-05-14T10:00Z', 'ann', { loop: 1, subject: 'starter', forum: 'Help', replies: 3 }),
  { id: 'r', title: 'Rye', forum: 'Recipes', posts: [{ at: '2024-05-14T18:00Z', by: 'cy', text: 'Rye flour ferments fast', score: 0.9 }, { at: '2024-05-15T08:00Z', by: 'ann', score: 0.1 }] },
];
const FROM = { venue: 'console', channel: 'console', user: 'console' };
/** These start or end a collection, which is not a matter of language. */
const COLLECTING = ['rescrape', 'follow', 'unfollow'];
const EXAMPLES = COMMANDS.filter(({ name }) => !COLLECTING.includes(name)).flatMap(({ examples }) => examples);
const MISTAKES = ['nope', 'top-users nope:1', 'top-users period:soon', 'top-users limit:0', 'top-users forum:zzzzzz', 'top-users where:x', 'forum-trend by:eon', 'breakdown by:zzzzzz', 'windows slide:5s', 'loop'];
const ENGLISH_WORD = /\b(the|of|with|and|are|was|from|posts?|topics?|members?)\b(?![-:.])/i;

function textsOf({ title, sentence, sections, notes, files }) {
  const inSections = sections.flatMap((section) => [section.title, section.sentence, ...(section.rows ?? []).flatMap(({ label, value }) => [label, value])]);
  return [title, sentence, ...inSections, ...notes, ...files.map(({ alt }) => alt)].filter((text) => text !== undefined);
}

/** Each line is asked in turn of a new warehouse. */
async function replies(language, lines, call) {
  const { ask } = analysed({ bread: TOPICS }, { language });
  const all = [];
  for (const line of lines) all.push({ line, ...(await ask(line, { from: FROM, ...call })) });
  return all;
}

describe.each(['en', 'fr', 'pt'])('in %s', (language) => {
  test('every example is answered, charts included, with no hole in a sentence', async () => {
    const all = await replies(language, EXAMPLES, { tablesOnly: false });
    const noChart = createSay('UTC', language).caveat.noChart('').slice(0, 20);
    expect(all.filter(({ outcome }) => outcome === 'failed').map(({ line, sentence }) => `${line}: ${sentence}`)).toEqual([]);
    expect(all.filter(({ files }) => files.some(({ alt }) => alt)).length).toBeGreaterThan(15);
    expect(all.flatMap(textsOf).filter((text) => /undefined|NaN|\bnull\b|Infinity|\[object/.test(text) || text.startsWith(noChart))).toEqual([]);
  });
});

describe.each(['fr', 'pt'])('in %s', (language) => {
  test('no reply or mistake is left in English', async () => {
    const all = await replies(language, [...EXAMPLES.filter((line) => !line.startsWith('help')), ...MISTAKES]);
    // What is quoted or listed is typed text, or the names of commands and options.
    const ownWords = (text) => text.replace(/«.*?»|“.*?”|".*?"|(, [\w-]+){3,}/g, '');
    expect(all.slice(-MISTAKES.length).map(({ outcome }) => outcome)).toEqual(MISTAKES.map(() => 'usage'));
    expect(all.flatMap(textsOf).filter((text) => ENGLISH_WORD.test(ownWords(text)))).toEqual([]);
  });

  test('outcomes, tables and follow-up commands are those of English', async () => {
    // The size of the warehouse's file may differ.
    const lines = EXAMPLES.filter((line) => line !== 'status');
    const forScripts = ({ line, outcome, files, followUps }) => ({ line, outcome, followUps, tables: files.map(({ name, data }) => [name, Buffer.from(data).toString()]) });
    expect((await replies(language, lines)).map(forScripts)).toEqual((await replies('en', lines)).map(forScripts));
  });
});

test.each([false, true])('the font of the charts has the letters, quotes and spaces of both languages (bold: %s)', (bold) => {
  const text = 'àâæçéèêëîïôœùûüÿÀÇÉŒáãíóõúÁÃÕºª«»“”’–·…\u00a0\u202f';
  const [run, ...others] = splitByFont(text, { size: 17, bold });
  expect([run.text, run.font.familyName.slice(0, 5), others]).toEqual([text, 'Inter', []]);
});
