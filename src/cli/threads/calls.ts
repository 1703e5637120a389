import { MessagePort, type Worker } from 'node:worker_threads';
import { messageOf } from '../../model/errors.js';

type Port = MessagePort | Worker;
type Method = (...args: unknown[]) => unknown;
type Request = { id: number; method: string; args: unknown[] };
type Answer = { id: number; result?: unknown; error?: string };

/** Lets the other end of a port call the methods of `api`. */
export function serve(port: MessagePort, api: object): void {
  async function answer({ id, method, args }: Request): Promise<void> {
    try {
      port.postMessage({ id, result: await (api as Record<string, Method>)[method]?.(...args) } satisfies Answer);
    } catch (error) {
      port.postMessage({ id, error: messageOf(error) } satisfies Answer);
    }
  }
  port.on('message', (request: Request) => void answer(request));
}

export interface Line {
  call(method: string, args: unknown[]): Promise<unknown>;
  /** Rejects every call that is still waiting. */
  cut(error: Error): void;
}

/** The calling end of a port. An argument that is itself a port is handed over. */
export function dial(port: Port): Line {
  const waiting = new Map<number, { resolve: (result: unknown) => void; reject: (error: Error) => void }>();
  let lastId = 0;
  port.on('message', ({ id, result, error }: Answer) => {
    if (error === undefined) waiting.get(id)?.resolve(result);
    else waiting.get(id)?.reject(new Error(error));
    waiting.delete(id);
  });
  return {
    call: (method, args) =>
      new Promise((resolve, reject) => {
        waiting.set(++lastId, { resolve, reject });
        port.postMessage({ id: lastId, method, args } satisfies Request, args.filter((arg) => arg instanceof MessagePort));
      }),
    cut(error) {
      for (const { reject } of waiting.values()) reject(error);
      waiting.clear();
    },
  };
}

/** An object whose methods run at the other end of a line. All of `Api`'s methods must be asynchronous. */
export function remote<Api extends object>(line: () => Line): Api {
  return new Proxy({} as Api, { get: (_, method: string) => (...args: unknown[]) => line().call(method, args) });
}
