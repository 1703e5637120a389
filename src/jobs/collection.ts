import type { Say } from '../i18n/index.js';
import type { Log } from '../model/log.js';
import { hasFailed, type Collector, type Jobs, type RunResult, type SourceConfig } from '../model/source.js';
import { SourceLoop } from './source-loop.js';

export interface Collection extends Omit<Jobs, 'analysed'> {
  /** Resolves once the source, or every source, has been polled since that time, well or badly. */
  freshSince(time: number, source?: string): Promise<void>;
  stop(): Promise<void>;
}

/** Collects each source on its own schedule, starting now. */
export function startCollection(sources: Pick<SourceConfig, 'name' | 'everyMs'>[], collector: Collector, say: Say, log: Log, afterRun?: () => void): Collection {
  const onResult = (result: RunResult): void => {
    afterRun?.();
    if (!result.error && result.added + result.edited + result.deleted === 0) return;
    log[hasFailed(result) ? 'error' : result.failedPages ? 'warn' : 'info'](`${result.source}: ${say.run(result)}${hasFailed(result) ? '. It is tried again at its next poll.' : ''}`);
  };
  const loops = new Map(sources.map((source) => [source.name, new SourceLoop(source, collector, onResult)]));
  for (const loop of loops.values()) loop.advance();

  function loopOf(source: string): SourceLoop {
    const loop = loops.get(source);
    if (!loop) throw new Error(say.rescrape.notFollowed(source));
    return loop;
  }

  return {
    wouldJoin: async (source, full) => loopOf(source).wouldJoin(full),
    rescrape: async (source, full) => loopOf(source).rescrape(full),
    async freshSince(time, source) {
      await Promise.all((source ? [loopOf(source)] : [...loops.values()]).map((loop) => loop.freshSince(time)));
    },
    async stop() {
      await Promise.all([...loops.values()].map((loop) => loop.stop()));
    },
  };
}
