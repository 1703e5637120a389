import { createRequire } from 'node:module';

export const VERSION = (createRequire(import.meta.url)('boucle/package.json') as { version: string }).version;
