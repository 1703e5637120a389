import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

// These checks need the public data sets in a folder named `shared`, beside the project.
export const sharedFile = (name) => fileURLToPath(new URL(`../../../shared/${name}`, import.meta.url));
export const sharedJson = (name) => JSON.parse(readFileSync(sharedFile(name), 'utf8'));
