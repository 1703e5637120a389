import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { accuracy, auc, macroF1 } from '../../src/analysis/sentiment/metrics.ts';
import { decodeModel, encodeModel } from '../../src/analysis/sentiment/model-format.ts';
import { scorerOf } from '../../src/analysis/sentiment/scorer.ts';
import { tokensOf } from '../../src/analysis/sentiment/tokens.ts';
import { trainModel } from '../../src/analysis/sentiment/train.ts';
import { wordList } from '../../src/analysis/sentiment/word-list.ts';
import { DEFAULT_THRESHOLDS, sentimentOf } from '../../src/model/sentiment.ts';

const labeller = (model) => {
  const score = scorerOf(model);
  return (text) => sentimentOf(score(text), DEFAULT_THRESHOLDS);
};

describe('the shipped models', () => {
  const files = Object.fromEntries(['en', 'fr', 'pt'].map((lang) => [lang, readFileSync(`data/sentiment/${lang}.model`)]));
  // Model-written and model-labelled. None of these is in training/.
  const EXPECTED = {
    en: {
      positive: ['Thank you so much, this is wonderful!', 'I love it', 'Nice job on the new website :)'],
      negative: ['This is awful, I hate it', 'Worst update ever, so disappointing', 'I am not happy with this at all'],
      neutral: ['The method takes two arguments and returns a vector.', 'How do I set the window title?', 'The build uses CMake 3.16 on Ubuntu.', 'The library opens at nine on weekdays.', 'The parser does not read comments.', ''],
    },
    fr: {
      positive: ["merci beaucoup, c'est génial", "J'adore, bravo !", 'Très bon jeu, je le recommande'],
      negative: ["c'est nul", 'Je déteste ce truc, quelle horreur', "Ce film n'est vraiment pas bon"],
      neutral: ['La fonction prend deux arguments.', 'Le train part à 8 h de la gare de Lyon.', 'Comment changer le titre de la fenêtre ?'],
    },
    pt: {
      positive: ['muito obrigado, ficou ótimo', 'Adorei, parabéns!', 'Jogo muito bom, recomendo'],
      negative: ['que porcaria', 'Odeio isso, é horrível', 'Não gostei desse filme'],
      neutral: ['A função recebe dois argumentos.', 'O trem sai às 8h da estação central.', 'Como mudo o título da janela?'],
    },
  };

  test.each(Object.keys(EXPECTED))('tell praise, complaints and plain facts apart in %s', (lang) => {
    const label = labeller(decodeModel(files[lang]));
    const cases = Object.entries(EXPECTED[lang]).flatMap(([expected, texts]) => texts.map((text) => [text, expected]));
    expect(cases.map(([text]) => [text, label(text)])).toEqual(cases);
  });

  test('weigh at most 10 MB together', () => {
    expect(Buffer.concat(Object.values(files)).length).toBeLessThan(10_000_000);
  });
});

describe('training', () => {
  const THINGS = ['tea', 'map', 'road', 'song', 'film', 'book', 'game', 'town'];
  const rows = (label, words) => THINGS.flatMap((thing) => words.map((word) => ({ label, text: `the ${thing} is ${word}` })));
  const EXAMPLES = [...rows('positive', ['zorby', 'flim']), ...rows('negative', ['grusk', 'plonk']), ...rows('neutral', ['here', 'blue'])];
  const trained = (options) => trainModel([EXAMPLES], { lang: 'en', lists: [], seed: 1, ...options });

  test('learns made-up words, and keeps them through a file', () => {
    const label = labeller(decodeModel(encodeModel(trained())));
    expect(['the boat is zorby', 'the boat is grusk', 'the boat is blue'].map(label)).toEqual(['positive', 'negative', 'neutral']);
  });

  test('a word list carries over to words that no example has', () => {
    const label = labeller(trained({ lists: [wordList([['zorby', 3], ['flim', 3], ['grusk', -3], ['plonk', -3], ['wux*', 3], ['vand', -3]])] }));
    expect(['the tea is wuxy', 'the tea is vand'].map(label)).toEqual(['positive', 'negative']);
  });

  test('the seed decides the bytes', () => {
    const [first, again, other] = [1, 1, 2].map((seed) => encodeModel(trained({ seed })));
    expect([first.equals(again), first.equals(other)]).toEqual([true, false]);
  });

  test.each([
    ['truncated', (file) => file.subarray(0, -20), 'truncated or damaged'],
    ['altered', (file) => Buffer.from(file.toString('latin1').replace(/ [\da-f]{8}/, ' 00000000'), 'latin1'), 'it is damaged'],
    ['of a later format', (file) => Buffer.from(file.toString('latin1').replace(' 1 ', ' 9 '), 'latin1'), 'in format 9'],
    ['empty', () => Buffer.alloc(0), 'not a sentiment model'],
  ])('a file that is %s is refused', (_, spoil, message) => {
    expect(() => decodeModel(spoil(encodeModel(trained())))).toThrow(message);
  });
});

test('a text is cut into words, faces, emoji and marks', () => {
  expect(tokensOf("It's  déjà vu_2, @Ann :-) (ok)😍 #top!!")).toEqual(["it's", 'déjà', 'vu_2', ',', '@ann', ':-)', 'ok', '😍', '#top', '!!']);
});

test('the measures equal those worked out on paper', () => {
  const judged = [['positive', 0.9], ['positive', 0.5], ['positive', 0.2], ['negative', 0.2], ['negative', 0.6]].map(([label, probPos]) => ({ label, probPos }));
  expect(accuracy(judged)).toBe(3 / 5);
  expect(auc(judged)).toBe(3.5 / 6);
  expect(auc(judged.slice(0, 3))).toBeUndefined();
  const predictions = [['positive', 'positive'], ['positive', 'neutral'], ['neutral', 'neutral'], ['negative', 'positive']].map(([label, predicted]) => ({ label, predicted }));
  expect(macroF1(predictions)).toBeCloseTo((1 / 2 + 2 / 3 + 0) / 3);
});
