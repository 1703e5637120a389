import type { Formats } from '../format.js';

const PERIODS = new Map([['7d', '7 days'], ['30d', '30 days'], ['90d', '90 days'], ['12mo', '12 months'], ['all', 'All time'], ['today', 'Today'], ['yesterday', 'Yesterday']]);

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- what this returns is the type of every language
export function englishAccess(format: Formats) {
  const count = (value: number, noun: string): string => `${format.number(value)} ${noun}${value === 1 ? '' : 's'}`;
  return {
    notHereTitle: 'Not available here',
    notAllowed: (place: string) => `This Boucle answers only its own team. Whoever runs it can add ${place} under "allow:" in its config.`,
    noDirectMessages: 'Boucle does not answer this in a direct message. Please ask in your team’s server.',
    notHome: (command: string, place: string) => `${command} works only where Boucle was installed first. Whoever runs it can add ${place} under "allow:" in its config.`,
    slowDownTitle: 'One moment, please',
    slowDown: (most: number, seconds: number) => `Boucle takes ${count(most, 'command')} a minute from each person. Please try again in ${count(seconds, 'second')}.`,
    buttonGone: 'This button no longer works. Please type the command again.',
    /** On a button. */
    period: (typed: string) => PERIODS.get(typed) ?? typed,
    /** A link after a row whose own text cannot be one. */
    open: 'open',
    /** Between a label and its value. */
    colon: ': ',

    groups: { boucle: 'Reports', 'boucle-data': 'Tables (/boucle-data on Discord)', 'boucle-admin': 'For admins (/boucle-admin on Discord)' },
    usualOptions: (filters: string[]) =>
      `Reports take a period (7d, 12mo, yesterday, 2022-05, all…) and the filters ${filters.join(', ')}. "help" with a command’s name explains each of its options.`,
    options: {
      period: '24h, 7d, 12mo, today, yesterday, 2022, 2022-05, 2022-05-01..2022-06-15 or all',
      by: 'day, week, month or year. Left out, the length of the period decides',
      limit: 'How many rows, or all',
      min: 'Only those with at least this many posts',
      source: 'Only this source',
      forum: 'Only this forum (board or category)',
      user: 'Only posts by this member',
      lang: 'Only posts in this language, such as fr',
      tag: 'Only posts with this tag',
      where: 'Conditions on fields, such as gt=sit, gt!=sit, gt~stairs or x>0,x<=1',
      in: 'Only posts that this lookup lists',
    },

    app: 'Follows a forum and answers with charts, CSV files, digests and alerts',

    console: {
      page: {
        language: 'en',
        tagline: 'The commands and replies of Slack and Discord, with no token needed.',
        run: 'Run',
        examples: 'Examples',
        working: 'working…',
        away: 'Boucle does not answer. Is it still running?',
        fill: 'Puts this in the box, for you to check and run',
      },
      sent: (time: number) => `Sent for ${format.moment(time)}`,
      full: (most: number) => `The console holds ${format.number(most)} messages that nobody has seen. Open its page to receive more.`,
      onlyLocal: 'The console answers only at 127.0.0.1 and localhost.',
      notFound: 'Not found.',
      onlyOurPage: 'Commands are taken only as JSON from the console’s own page.',
      badBody: (most: number) => `Send {"line": "top-users 7d"}, in at most ${format.number(most)} characters.`,
    },
  };
}
