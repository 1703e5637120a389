// Importing this takes a while, for eld's tables.
import { packedEld } from './language-table.js';

const eld = await packedEld();

/** How much text of each language a source has had, in posts. */
export type LanguageCounts = Record<string, number>;

const NOT_WORDS = /[@#]\S+|:\w+:/g;
const ONE_PLAIN_WORD = /^\P{L}*[a-z]+\P{L}*$/iu;
/** This much of a text is nearly always enough, and the time goes with the length. */
const GLANCE_LENGTH = 64;
/** A text this long counts as a whole post towards its source's languages. */
const TELLING_LENGTH = 60;
/** In eld's points, of which a run of letters gives 54 to 100: the worth of a language being e times as common. */
const PRIOR_POINTS = 40;
/** The share that is assumed for a language that the source has never had. */
const UNSEEN_SHARE = { expected: 0.05, other: 0.002 };

const anyOf = (words: string): RegExp => new RegExp(`(?:^|\\s)(?:${words.replaceAll(' ', '|')})(?=[ ,.!?])`, 'gi');
/** Words that are common in one language, and no word of its neighbours. */
const HALLMARKS: Record<string, RegExp> = {
  en: anyOf('the and that with you this it not what can your from would should there thanks how when if'),
  fr: anyOf("est c'est c’est j'ai j’ai pour une dans avec vous ça sur être très merci suis sont aussi"),
  pt: anyOf('não você uma muito isso também então são tem ele foi meu obrigado'),
};
/** Words that are often a whole reply, and that their letters do not give away. */
const REACTIONS: Record<string, string> = {
  en: 'congrats congratulations thanks thx cheers awesome amazing wonderful beautiful gorgeous brilliant impressive great agreed indeed exactly welcome sorry awful useless disappointing',
  fr: "merci félicitations génial magnifique superbe parfait exactement d'accord bienvenue désolé dommage bonjour",
  pt: 'obrigado obrigada valeu parabéns ótimo lindo maravilhoso perfeito exatamente concordo desculpa péssimo horrível bacana beleza',
};
const REACTION_LANGUAGES = new Map(Object.entries(REACTIONS).flatMap(([lang, words]) => words.split(' ').map((word) => [word, lang])));
const REACTION = /^\P{L}{0,20}([\p{L}']{3,20})(?:\P{L}{1,5}\p{L}{1,12})?\P{L}{0,20}$/u;
/** Two hallmarks within this many characters settle it, or one more for each further such stretch. */
const HALLMARK_REACH = 120;

function usualLanguage(counts: LanguageCounts): string | undefined {
  return Object.keys(counts).reduce<string | undefined>((best, lang) => (best === undefined || (counts[lang] ?? 0) > (counts[best] ?? 0) ? lang : best), undefined);
}

/** The usual language, where the text soon has a few of its own small words. This spares most posts the detector. */
function obviousLanguage(words: string, counts: LanguageCounts): string | undefined {
  const usual = usualLanguage(counts);
  const hallmarks = HALLMARKS[usual ?? ''];
  if (!hallmarks) return undefined;
  hallmarks.lastIndex = 0;
  for (let found = 1; hallmarks.test(words); found++) if (hallmarks.lastIndex <= (found - 1) * HALLMARK_REACH) return usual;
  return undefined;
}

export interface Glance {
  words: string;
  /** Empty where there are no letters to go by. */
  lang: string;
}

/** A first opinion, from the start of some prose. It is added to `counts`. */
export function glanceAt(text: string, counts: LanguageCounts): Glance {
  const words = text.slice(0, 500).replace(NOT_WORDS, '');
  const lang = obviousLanguage(words, counts) ?? eld.detect(words.slice(0, GLANCE_LENGTH)).language;
  if (lang) counts[lang] = (counts[lang] ?? 0) + Math.min(1, words.length / TELLING_LENGTH) ** 4;
  return { words, lang };
}

/** Weighs a text's letters against its source's habits, so that the shorter it is, the more they decide. `expected` are likely anywhere. */
export function languageOf({ words, lang }: Glance, counts: LanguageCounts, expected: string[]): string {
  const reaction = REACTION_LANGUAGES.get(REACTION.exec(words)?.[1]?.toLowerCase() ?? '');
  if (reaction) return reaction;
  const usual = usualLanguage(counts) ?? 'en';
  const total = Object.values(counts).reduce((sum, count) => sum + count, 1);
  if ((counts[usual] ?? 0) > total / 2 && (lang === usual || ONE_PLAIN_WORD.test(words))) return usual;
  const scores: Record<string, number> = { [usual]: 0, ...eld.detect(words).getScores() };
  const runs = (words.slice(0, 350).match(/\p{L}+/gu) ?? []).reduce((sum, word) => sum + Math.max(1, Math.ceil((Buffer.byteLength(word) - 1) / 3)), 0);
  const points = Object.entries(scores).map(([one, score]) => {
    const share = (counts[one] ?? 0) / total + UNSEEN_SHARE[expected.includes(one) ? 'expected' : 'other'];
    // eld gives x / (x + 25), where x is the mean of the points over the runs of letters.
    return [one, (runs * 25 * score) / (1 - score) + PRIOR_POINTS * Math.log(share)] as const;
  });
  return usualLanguage(Object.fromEntries(points)) ?? usual;
}

/** The language of most of these texts, by an even sample of them. */
export function mainLanguage(texts: string[], expected: string[]): string {
  const [counts, votes, stride]: [LanguageCounts, LanguageCounts, number] = [{}, {}, Math.ceil(texts.length / 1000)];
  for (const glance of texts.filter((_, at) => at % stride === 0).map((text) => glanceAt(text, counts))) {
    const lang = languageOf(glance, counts, expected);
    votes[lang] = (votes[lang] ?? 0) + 1;
  }
  return usualLanguage(votes) ?? 'en';
}
