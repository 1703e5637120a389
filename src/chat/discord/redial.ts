import { Events, SimpleShardingStrategy, type Client, type WebSocketOptions } from 'discord.js';
import { messageOf } from '../../model/errors.js';
import type { Log } from '../../model/log.js';
import type { Connection } from '../connection.js';

/**
 * discord.js redials a lost gateway twice a second without a word, and a client that is destroyed between two dials
 * goes on dialling. It asks for its session before each dial, so that is where it is made to wait.
 */
export class Redial {
  private turn: Promise<void> = Promise.resolve();
  private ended = false;

  constructor(
    private readonly connection: Connection,
    private readonly log: Log,
  ) {}

  readonly options: WebSocketOptions = {
    buildStrategy: (manager) => {
      const retrieveSessionInfo = manager.options.retrieveSessionInfo.bind(manager.options);
      manager.options.retrieveSessionInfo = async (shard) => {
        await this.turn;
        return this.ended ? new Promise<never>(() => undefined) : retrieveSessionInfo(shard);
      };
      return new SimpleShardingStrategy(manager);
    },
  };

  follow(client: Client): void {
    const { connection, log } = this;
    let cause: string | undefined;
    let wasTold = false;
    const back = (): void => {
      if (wasTold && client.isReady()) log.info('Discord is connected again.');
      [cause, wasTold] = [undefined, false];
      connection.up();
    };
    client.on(Events.ShardReady, back).on(Events.ShardResume, back);
    client.on(Events.ShardError, (error) => (cause = messageOf(error)));
    client.on(Events.ShardReconnecting, () => {
      if (this.ended) return;
      wasTold = !connection.isUp;
      this.turn = connection.down(wasTold ? (cause ?? 'its gateway does not answer') : undefined);
    });
  }

  end(): void {
    this.ended = true;
  }
}
