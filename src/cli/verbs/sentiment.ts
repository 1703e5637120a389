import { mainLanguage } from '../../analysis/detect-language.js';
import { languageCode } from '../../analysis/language-code.js';
import { accuracy, auc, macroF1 } from '../../analysis/sentiment/metrics.js';
import { scorerOf } from '../../analysis/sentiment/scorer.js';
import { trainModel } from '../../analysis/sentiment/train.js';
import { modelFiles, ownModelFile, readModel, shippedModelFiles, writeModel } from '../../collect/model-files.js';
import { loadExamples, loadWordList } from '../../collect/training-files.js';
import { UsageError } from '../../model/errors.js';
import { sentimentOf, type Example } from '../../model/sentiment.js';
import type { Config } from '../config.js';
import { stderrLog } from '../log.js';

export interface TrainOptions {
  lang?: string;
  out?: string;
  seed: string;
  words?: string[];
}

export interface EvalOptions {
  lang?: string;
  model?: string;
}

/** With fewer rows, a model knows few words, and is hardly ever better than a shipped one. */
const FEW_ROWS = 1000;

const log = stderrLog({ timed: false });
const figure = (value: number | undefined): string => value?.toFixed(4) ?? 'none';

function askedLanguage(typed: string | undefined): string | undefined {
  const lang = languageCode(typed ?? '');
  if (typed !== undefined && !/^[a-z]{2,3}$/.test(lang ?? '')) throw new UsageError(`--lang takes a language code such as fr, not "${typed}".`);
  return lang;
}

const detected = (examples: Example[], { warehouse }: Config): string => mainLanguage(examples.map(({ text }) => text), [...modelFiles(warehouse).keys()]);

/** Writes one model for each language among the files. */
export async function train(config: Config, files: string[], options: TrainOptions): Promise<void> {
  if (!/^\d{1,9}$/.test(options.seed)) throw new UsageError(`--seed takes a whole number of up to nine digits, not "${options.seed}".`);
  const asked = askedLanguage(options.lang);
  const ownLists = options.words && (await Promise.all(options.words.map((file) => loadWordList(file, log))));
  const byLanguage = new Map<string, Example[][]>();
  for (const file of files) {
    const examples = await loadExamples(file, log);
    const lang = asked ?? detected(examples, config);
    byLanguage.set(lang, [...(byLanguage.get(lang) ?? []), examples]);
  }
  if (options.out && byLanguage.size > 1) throw new UsageError(`--out takes one model, and the files seem to be in ${[...byLanguage.keys()].join(' and ')}. Give one language's files, or name it with --lang.`);
  for (const [lang, sets] of byLanguage) {
    const lacking = ['positive', 'negative'].find((one) => !sets.some((set) => set.some(({ label }) => label === one)));
    if (lacking) throw new Error(`A model needs positive and negative rows, and the files in "${lang}" have no ${lacking} one.`);
  }

  for (const [lang, sets] of byLanguage) {
    const shipped = shippedModelFiles().get(lang);
    const model = trainModel(sets, { lang, seed: Number(options.seed), lists: ownLists ?? (shipped ? readModel(shipped).lists : []) });
    if (model.heads.length === 1) log.warn(`No row in "${lang}" is neutral, so this model will call most factual posts positive or negative.`);
    const file = options.out ?? ownModelFile(config.warehouse, lang);
    const replaced = options.out ? undefined : modelFiles(config.warehouse).get(lang);
    const bytes = writeModel(file, model);
    const rows = sets.reduce((sum, set) => sum + set.length, 0);
    console.log(`Wrote ${file} (language: ${lang}, rows: ${rows.toLocaleString('en')}, size: ${Math.ceil(bytes / 1000).toLocaleString('en')} kB)`);
    if (rows < FEW_ROWS) {
      const replaces = replaced === undefined ? '' : replaced === shipped ? ', yet it takes the place of the shipped one' : ', yet it has overwritten your earlier one';
      log.warn(`A model of only ${rows} rows is likely to score badly${replaces}. Give it at least ${FEW_ROWS.toLocaleString('en')}, and test it with "boucle sentiment eval" on other rows.`);
    }
    if (!options.out) log.info(`Posts in "${lang}" are now scored by it, stored ones too. Remove the file to go back.`);
  }
}

export async function evaluate(config: Config, file: string, options: EvalOptions): Promise<void> {
  const asked = askedLanguage(options.lang);
  const examples = await loadExamples(file, log);
  const lang = asked ?? detected(examples, config);
  const modelFile = options.model ?? modelFiles(config.warehouse).get(lang);
  if (!modelFile) throw new Error(`There is no model for "${lang}". Make one with "boucle sentiment train", or choose one with --lang or --model.`);
  const model = readModel(modelFile);
  if (model.lang !== lang) log.warn(`The model is for "${model.lang}", and the file ${asked ? 'is' : 'seems to be'} in "${lang}".`);
  log.info(`Model: ${modelFile}`);

  const score = scorerOf(model);
  const judged = examples.map(({ label, text }) => ({ label, probPos: score(text) }));
  const polar = judged.filter(({ label }) => label !== 'neutral');
  const hasNeutral = polar.length < judged.length;
  const thresholds = hasNeutral ? config.sentiment : { positive: 0.5, negative: 0.5 };
  const f1 = macroF1(judged.map(({ label, probPos }) => ({ label, predicted: sentimentOf(probPos, thresholds) })));
  if (hasNeutral) log.info(`Accuracy and AUC leave out the neutral rows. Macro-F1 has them, between ${thresholds.negative} and ${thresholds.positive}.`);
  console.log([`language: ${lang}`, `rows: ${judged.length}`, `accuracy: ${figure(accuracy(polar))}`, `AUC: ${figure(auc(polar))}`, `macro-F1: ${figure(f1)}`].join('\n'));
}
