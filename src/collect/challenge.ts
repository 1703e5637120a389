/** Titles of interstitial pages, whole: a topic that happens to be called "Just a moment..." has more in its title. */
const TITLES: [RegExp, string][] = [
  [/^(just a moment|un instant|um momento)\s*(\.{3}|…)$|^attention required! \| cloudflare$/i, 'Cloudflare'],
  [/^ddos-guard$/i, 'DDoS-Guard'],
  [/^making sure you(&#39;|'|’)re not a bot!$/i, 'Anubis'],
];

/** Looked for only in refusals, since ordinary pages load the same scripts. */
const MARKS: [RegExp, string][] = [
  [/_cf_chl_opt|cf-browser-verification|cf-chl-/, 'Cloudflare'],
  [/captcha-delivery\.com/, 'DataDome'],
  [/_Incapsula_Resource/, 'Imperva'],
  [/sucuri_cloudproxy/, 'Sucuri'],
  [/class=["'](g-recaptcha|h-captcha|cf-turnstile)|px-captcha/, 'a captcha'],
];

/** The name of the anti-bot guard that answered in the site's place, if one did. */
export function challengeIn(status: number, headers: Headers, text: string): string | undefined {
  if (headers.get('cf-mitigated') === 'challenge') return 'Cloudflare';
  if (/^(challenge|captcha)$/.test(headers.get('x-amzn-waf-action') ?? '')) return 'AWS WAF';
  if (!/^\s*</.test(text)) return undefined;
  const title = /<title[^>]{0,100}>([^<]{0,100})</i.exec(text)?.[1]?.trim() ?? '';
  const isRefusal = [401, 403, 429, 503].includes(status);
  return (TITLES.find(([pattern]) => pattern.test(title)) ?? MARKS.find(([pattern]) => isRefusal && pattern.test(text)))?.[1];
}
