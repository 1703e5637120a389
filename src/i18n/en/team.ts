import type { AlertKind, Swing, Trouble } from '../../model/alert.js';
import type { Venue } from '../../model/delivery.js';
import { clockOf, type Timing } from '../../model/slots.js';
import type { Formats } from '../format.js';
import { timingFormats } from '../timing.js';

type SourceSentences = Record<'title' | 'overTitle', (source: string) => string> & { told(since: number, error: string): string; over(since: number): string };

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- what this returns is the type of every language
export function englishTeam(format: Formats) {
  const { weekdays, momentIn, duration } = timingFormats('en-GB');
  const count = (value: number, one: string, many = `${one}s`): string => `${format.number(value)} ${value === 1 ? one : many}`;
  const names: Record<AlertKind, (detail: string) => string> = {
    keyword: (words) => `keyword “${words}”`,
    list: (name) => `list ${name}`,
    spike: () => 'volume spike',
    sentiment: () => 'fall in sentiment',
    loop: (words) => (words ? `returning loop “${words}”` : 'returning loop'),
    sources: () => 'failing or silent sources',
  };
  const source: Record<Trouble, SourceSentences> = {
    failing: {
      title: (name) => `${name} is failing`,
      told: (since, error) => `Collection has failed since ${format.moment(since)}, so reports and alerts miss its new posts. The last error: ${error}`,
      overTitle: (name) => `${name} has recovered`,
      over: (since) => `Collection works again. It had been failing since ${format.moment(since)}.`,
    },
    silent: {
      title: (name) => `${name} is silent`,
      told: (since) => `Collection works, but there has been no post since ${format.moment(since)}, which is far longer than usual.`,
      overTitle: (name) => `${name} has posts again`,
      over: (since) => `It had been silent since ${format.moment(since)}.`,
    },
  };
  return {
    momentIn,
    timing(timing: Timing): string {
      if (timing.every === 'hour') return timing.minute ? `every hour at ${timing.minute} past` : 'every hour';
      const days = timing.every === 'day' ? 'every day' : timing.every === 'week' ? `every ${weekdays(timing.weekdays)}` : `on ${timing.day === 'last' ? 'the last day' : `day ${timing.day}`} of each month`;
      return `${days} at ${clockOf(timing)}`;
    },
    thisChannel: 'this channel',
    already: 'This channel had it already, so nothing was added.',
    toConsole: 'No channel was named, so it goes to the console. For another, add to:slack:CHANNEL or to:discord:CHANNEL.',
    subscribed: {
      title: (id: number) => `Subscription #${id}`,
      sentence: (line: string, schedule: string, to: string) => `“${line}” goes to ${to} ${schedule}.`,
      next: (moment: string) => `The next is on ${moment}.`,
    },
    ended: { title: 'Unsubscribed', sentence: (ended: string[]) => `Ended: ${ended.join('; ')}.` },
    list: {
      title: 'Subscriptions',
      none: 'Nothing is scheduled. Try "subscribe daily 9:00" or "alert spike".',
      summary: (reports: number, alerts: number, failing: number) =>
        `${count(reports, 'scheduled report')} and ${count(alerts, 'alert')}.${failing ? ` ${count(failing, 'is', 'are')} failing.` : ''}`,
      ofConfig: (line: string) => `${line} (from the config)`,
      next: (moment: string) => `Next run: ${moment}.`,
      watching: 'watching.',
      cooling: (moment: string) => `cooling down until ${moment}.`,
      last: (moment: string) => `Last delivery: ${moment}.`,
      never: 'No delivery yet.',
      waiting: (value: number) => `${count(value, 'message waits', 'messages wait')} to be sent.`,
      failure: (error: string) => `Failure: ${error}`,
    },
    report: {
      missed: (from: string) => `Boucle was not running when earlier ones were due, from ${from} on. Only this latest one is sent.`,
      lateTitle: (name: string) => `Report delayed: ${name}`,
      late: (error: string) => `It could not be made. Boucle keeps trying, and sends it when it can. The cause: ${error}`,
      refusedTitle: (name: string) => `No report: ${name}`,
      refused: (error: string, id: number) => `${error} Boucle tries again at its next time; "unsubscribe ${id}" ends it.`,
    },
    alert: {
      names,
      title: (id: number, name: string) => `Alert #${id}: ${name}`,
      watches: (to: string, cooldownMs: number) => `Boucle tells ${to} of what is new from now on, with at least ${duration(cooldownMs)} between two messages.`,
      watchesSources: (to: string) => `Boucle tells ${to} when a source has been failing or silent for too long, and when it recovers.`,
      takenAsKeyword: (typed: string, kind: string) => `“${typed}” is watched as a keyword. If you meant "alert ${kind}", end this one with "unsubscribe".`,
      onePhrase: (words: string) => `“${words}” is watched as one phrase. To watch for any of its words, put commas between them.`,
      notCollected: (name: string) => `${name} is not being collected, and imported posts never raise an alert.`,
      needsHistory: (name: string, days: number) => `This alert needs ${count(days, 'day')} of the history of ${name} to know what is usual, and stays quiet until then.`,
      uncheckedTitle: (id: number) => `Alert #${id} cannot be checked`,
      unchecked: (error: string) => `It catches up once this is mended: ${error}`,
    },
    found: {
      post: 'Post',
      latest: (value: number) => `The latest ${value}`,
      mentions: (value: number, words: string) => `${count(value, 'new post mentions', 'new posts mention')} “${words}”.`,
      listed: (value: number, list: string) => `${count(value, 'new post matches', 'new posts match')} the list ${list}.`,
      loops: (value: number) => `${count(value, 'new topic repeats', 'new topics repeat')} an earlier one.`,
      seenBefore: (times: number, since: number) => `seen ${times === 1 ? 'once' : count(times, 'time')} before, first on ${format.day(since)}`,
      spike: ({ source: name, start, value, usual, sample }: Swing) =>
        `${name} has had ${count(value, 'post')} in the hour from ${format.moment(start)}, against ${usual ? `${format.fixed(usual, 1)} on average` : 'none'} for that weekday and hour over ${count(sample, 'week')}${usual ? `: ${format.fixed(value / usual, 1)} times as many` : ''}.`,
      fall: ({ source: name, start, end, value, usual, sample }: Swing) =>
        `Sentiment in ${name} is down ${format.percent(1 - value / usual)}, to ${format.fixed(value, 2)} from a usual ${format.fixed(usual, 2)}, among the ${count(sample, 'member')} who posted (${format.moments({ start, end })}).`,
      spikes: (value: number, shown: number) => `${count(value, 'hour')} had far more posts than usual.${shown < value ? ` These are the latest ${shown}.` : ''}`,
      falls: (value: number, shown: number) => `Sentiment was far below its usual level ${count(value, 'time')}.${shown < value ? ` These are the latest ${shown}.` : ''}`,
    },
    source,
    errors: {
      badTime: (text: string, suggestion?: string) =>
        `No schedule can be read in "${text}". ${suggestion ? `Did you mean "${suggestion}"? ` : ''}Write daily 9:00, monday 8:30, weekdays 9am, monthly 15 9:00 (up to 28, or last) or hourly.`,
      leftOver: (words: string) => `"${words}" is neither a report nor part of the schedule. A time zone is written timezone:Europe/Paris, and each time of day takes a subscription of its own.`,
      badCron: (cron: string, problem: string) => `"${cron}" is not a cron expression: ${problem}.`,
      badZone: (zone: string, suggestion?: string) => `Unknown time zone "${zone}". ${suggestion ? `Did you mean "${suggestion}"?` : 'Use a name such as Europe/Paris or America/Sao_Paulo.'}`,
      badChannel: (to: string) => `"${to}" is not a channel. Write to:slack:C0123456789, to:discord:123456789012345678 or to:console.`,
      otherChannel: '"to:" is for the terminal and the console. In chat, type the command in the channel that it is for.',
      notAReport: (name: string) => `"${name}" cannot be scheduled: only the digest and reports can.`,
      wouldNotRun: (name: string, error: string) => `"${name}" would not run, so it is not scheduled. ${error}`,
      noSuch: (typed?: string) => `${typed ? `No subscription or alert here is "${typed}"` : 'There is no subscription or alert here'}. "subscriptions" lists them with their numbers.`,
      which: (labels: string[]) => `Several match. Give the number of one: ${labels.join('; ')}.`,
      inConfig: 'No subscription here matches. A digest of the config ends when you take it out of "digests:" and restart Boucle.',
      badWatch: (typed: string) => `"${typed}" is not understood. Write "alert spike 3x forum:NAME" or "alert sentiment", or put "keyword" before words to watch.`,
      notOff: 'An alert ends with "unsubscribe" and its number, which "subscriptions" lists. To watch that word, put "keyword" before it.',
      noKeyword: 'Name the words to watch, as in "alert keyword crash, data loss".',
      noList: 'Name one of the config\'s "lookups:", as in "alert list watched".',
      onlySpike: '"min" is only for "alert spike".',
      badFactor: (typed: string) => `A spike cannot be "${typed}" times the usual number. Use more than 1, as in "alert spike 3x".`,
      venueOff: (venue: Venue): string => (venue === 'console' ? 'the console is turned off in the config' : `Boucle has no token for ${venue}`),
    },
  };
}
