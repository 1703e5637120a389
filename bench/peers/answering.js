import { join } from 'node:path';
import { loadConfig } from '../../dist/src/cli/config.js';
import { serve } from '../../dist/src/cli/threads/calls.js';
import { keepHeapsSmall } from '../../dist/src/cli/threads/memory.js';
import { startThread } from '../../dist/src/cli/threads/thread.js';
import { FaultFlag } from '../../dist/src/warehouse/guard.js';

/** The thread that runs the bot's commands, with its small heap and cache. */
export function startAnswering({ folder, end }) {
  keepHeapsSmall();
  const thread = startThread({ name: 'answering', config: loadConfig(join(folder, 'boucle.yaml')), faults: new FaultFlag().memory }, console);
  return {
    async ask(line) {
      const { port1: here, port2: there } = new MessageChannel();
      serve(here, { analysed: async () => undefined, isAdmin: async () => true });
      const message = await thread.api.run({ line, at: end }, there).finally(() => here.close());
      if (message.outcome !== 'ok') throw new Error(`"${line}" answered "${message.sentence}"`);
      return message;
    },
    stop: () => thread.stop(),
  };
}
