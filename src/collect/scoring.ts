import type * as Detection from '../analysis/detect-language.js';
import { languageCode } from '../analysis/language-code.js';
import { proseOfPost } from '../analysis/prose.js';
import { scorerOf, type Scorer } from '../analysis/sentiment/scorer.js';
import { ANY_MENTION } from '../analysis/sentiment/tokens.js';
import type { Stage } from '../model/analysis.js';
import { readState, writeState } from '../warehouse/analysis-state.js';
import type { Db } from '../warehouse/database.js';
import { countUnscored, dataVersion, sourceNames, unscoredPosts, writeScores, type PendingPost, type Score } from '../warehouse/scores.js';
import { modelFiles, modelStamp, readModel } from './model-files.js';

const KEY = 'sentiment';
/** Goes up when the same models would give stored posts another score or language. */
const METHOD = 2;
const STEP = { posts: 2000, characters: 1_000_000 };

export interface ScoringOptions {
  warehouseFile: string;
  /** The config's `lang`, by source name. */
  sourceLangs: Record<string, string | undefined>;
}

interface SourceState {
  name: string;
  /** The config's, when its posts were scored. */
  lang?: string;
  counts: Detection.LanguageCounts;
}

interface State {
  upTo: number;
  models: string;
  sources: Record<number, SourceState>;
}

/** Gives each post with text a language and, where that has a model, a score. */
export function scoringStage(db: Db, { warehouseFile, sourceLangs }: ScoringOptions): Stage {
  const configured = new Map(Object.entries(sourceLangs).map(([name, lang]) => [name, languageCode(lang ?? '')]));
  const loaded = { models: '', scorers: new Map<string, Scorer>() };

  /** Starts again from the first post where the scores were made in another way. */
  function current(files = modelFiles(warehouseFile)): State {
    const models = [METHOD, ...[...files].map(([lang, file]) => `${lang} ${modelStamp(file)}`)].join('\n');
    const stored = readState<State>(db, KEY);
    const holds = stored?.models === models && Object.values(stored.sources).every(({ name, lang }) => lang === configured.get(name));
    return holds ? stored : { upTo: 0, models, sources: {} };
  }

  function scorerFor(file: string): Scorer {
    const scorer = loaded.scorers.get(file) ?? scorerOf(readModel(file));
    loaded.scorers.set(file, scorer);
    return scorer;
  }

  function scoresOf(posts: PendingPost[], { sources }: State, files: Map<string, string>, { glanceAt, languageOf }: typeof Detection): Score[] {
    const [names, expected] = [sourceNames(db), [...files.keys()]];
    // Every post is counted before any is judged, so that a source's first short posts have its habits to go by too.
    const judges = posts.map(({ id, source: sourceId, lang: own, text, code }): (() => Score) => {
      if (!text) return () => ({ id, lang: null, probPos: null });
      const name = names.get(sourceId) ?? '';
      const { lang: ofSource, counts } = (sources[sourceId] ??= { name, lang: configured.get(name), counts: {} });
      const prose = proseOfPost({ text, code }, ANY_MENTION);
      const known = (own ? languageCode(own) : undefined) ?? ofSource ?? glanceAt(prose, counts);
      return () => {
        const lang = typeof known === 'string' ? known : languageOf(known, counts, expected);
        const file = files.get(lang);
        return { id, lang, probPos: file ? scorerFor(file)(prose) : null };
      };
    });
    return judges.map((judge) => judge());
  }

  function step(detection: typeof Detection): void {
    const files = modelFiles(warehouseFile);
    const state = current(files);
    if (loaded.models !== state.models) Object.assign(loaded, { models: state.models, scorers: new Map() });
    const version = dataVersion(db);
    const posts = unscoredPosts(db, state.upTo, STEP);
    // Outside the transaction, or collection would hardly ever get the write lock.
    const scores = scoresOf(posts, state, files, detection);
    db.transaction(() => {
      writeScores(db, posts, scores, version);
      writeState(db, KEY, { ...state, upTo: Math.max(state.upTo, posts.at(-1)?.id ?? 0) });
    });
  }

  return {
    isBehind: () => countUnscored(db, current().upTo) > 0,
    step: async () => step(await import('../analysis/detect-language.js')),
    describe: () => `scoring posts: ${countUnscored(db, current().upTo).toLocaleString('en')} left`,
  };
}
