import { fold } from '../model/text.js';

const NAMES: Record<string, string> = { english: 'en', french: 'fr', francais: 'fr', portuguese: 'pt', portugues: 'pt' };
const UNSTATED = /^(und|unknown|mul|mis|zxx|auto|q[a-t][a-z])?$/;

/** `pt` for `pt_BR`, `PT` or `por`. Undefined for what sites write when they do not know. */
export function languageCode(stated: string): string | undefined {
  const [first = ''] = fold(stated).split(/[-_ ]/);
  if (UNSTATED.test(first)) return undefined;
  return /^[a-z]{3}$/.test(first) ? new Intl.Locale(first).language : Object.hasOwn(NAMES, first) ? NAMES[first] : first;
}
