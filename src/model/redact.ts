const HIDDEN = '[redacted]';
/** Hiding a shorter value would garble ordinary words. */
const SHORTEST_SECRET = 6;

/** The first group of each is kept. */
const SHAPES = [
  // Slack's and Discord's tokens.
  /()\b(?:xox[a-z]|xapp)[-.][\w.%-]{8,}/g,
  /()(?<![\w-])[\w-]{23,40}\.[\w-]{6,7}\.[\w-]{27,}/g,
  /(\bauthorization["']?[:=] ?["']?(?:Bearer |Bot |Basic )?)(?!Bearer |Bot |Basic )[\w.~+/=-]{8,}/gi,
  /(\bBearer )[\w.~+/=-]{16,}/g,
  // A password in an address may itself hold an @.
  /(:\/\/[^\s/:@]{0,200}:)[^\s/]{1,500}(?=@)/g,
  /([?&](?:[\w-]{0,30}(?:token|secret|password|api[_-]?key|signature)|ticket)=)[^\s&#"')]*[^\s&#"').,:]/gi,
  // Addresses that let whoever has them post.
  /(\/(?:webhooks|interactions)\/\d{15,}\/)[\w.-]{16,}/g,
  /(hooks\.slack\.com\/)[\w/-]+/g,
];

/** Longest first, since one may hold another. Each thread has a list of its own. */
let secrets: string[] = [];

/** From now on, `redact` takes these values out, as they are and as an address would spell them. */
export function hideSecrets(values: (string | undefined)[]): void {
  const spellings = values.flatMap((value) => (value && value.length >= SHORTEST_SECRET ? [value, encodeURIComponent(value.toWellFormed())] : []));
  secrets = [...new Set([...secrets, ...spellings])].sort((a, b) => b.length - a.length);
}

/** The text without known secrets, anything shaped like a token, and the passwords of addresses. */
export function redact(text: string): string {
  const withoutKnown = secrets.reduce((rest, secret) => rest.replaceAll(secret, HIDDEN), text);
  return SHAPES.reduce((rest, shape) => rest.replace(shape, `$1${HIDDEN}`), withoutKnown);
}

/** The same for every text within lists and plain objects. */
export function redactAll<Data>(data: Data): Data {
  if (typeof data === 'string') return redact(data) as Data;
  if (Array.isArray(data)) return data.map(redactAll) as Data;
  if (typeof data !== 'object' || data === null || Object.getPrototypeOf(data) !== Object.prototype) return data;
  return Object.fromEntries(Object.entries(data).map(([key, value]) => [key, redactAll(value)])) as Data;
}
