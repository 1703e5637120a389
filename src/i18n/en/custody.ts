import type { Erased } from '../../model/custody.js';
import type { Formats } from '../format.js';
import { grammar, wayOut } from './grammar.js';

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- what this returns is the type of every language
export function englishCustody(format: Formats) {
  const { count } = grammar(format);
  return {
    forget: {
      title: 'Forget',
      started: 'Erasing. A long history can take some minutes.',
      done: (name: string, sources: string[], { posts, versions, pages, rejectedRows }: Erased) =>
        `${name} is erased from ${sources.join(', ')}: ${count(posts, 'post')}, ${count(versions, 'earlier version')}, ${count(pages, 'raw page')} and ${count(rejectedRows, 'rejected row')}.`,
      keptOut: (source?: string) => `Posts under that name are kept out of ${source ?? 'every source'} from now on.`,
      left: (members: string[]) => `Spelled differently, and so not erased: ${members.join(', ')}.`,
      ended: (ids: string[]) => `Ended too, being about that member: ${ids.join(', ')}.`,
      stays: 'What others wrote stays, with their quotes and mentions, and so do the titles of topics that others posted in.',
      already: (name: string) => `${name} is forgotten already.`,
      unknown: (name: string, suggestion?: string) => `No member is named "${name}", so nothing was erased. ${wayOut(suggestion, 'Give the name as "top-users" shows it.')}`,
      spellings: (name: string, names: string[]) => `"${name}" could be ${names.join(' or ')}, so nothing was erased. Give the exact name.`,
      sources: (name: string, sources: string[]) =>
        `${name} is a name in ${sources.join(' and ')}, and may not be one person, so nothing was erased. Add source:${sources[0]} for one of them, or source:all.`,
    },
    follow: {
      title: 'Follow',
      followed: (name: string, url: string) => `Now following ${url} as ${name}.`,
      started: 'Collection has started.',
      waits: 'A running bot starts on it within seconds. Without one, run "boucle scrape".',
      known: (name: string, url: string) => `${url} is followed already, as ${name}.`,
      notDefault: (name: string, usual: string) => `Reports are about ${usual} unless you add source:${name}.`,
      oneAddress: 'Give one address, and any options as key:value, such as name:bakers or since:all.',
      badName: (name: string) => `"${name}" cannot name a source. Use up to 60 letters, digits, dots, dashes and underscores.`,
      taken: (name: string) => `Another source is named "${name}". Choose another name.`,
      notWeb: (url: string) => `"${url}" is refused: from chat, only https:// and http:// addresses can be followed. Folders and tcp: streams go in the config.`,
      private: (host: string) => `${host} is refused: it leads to a loopback, private or link-local address, which cannot be followed from chat. Such a source goes in the config.`,
      invalid: (cause: string) => `That cannot be followed: ${cause}.`,
      unreadable: (cause: string) => `Nothing was added: ${cause}.`,
    },
    unfollow: {
      title: 'Unfollow',
      done: (name: string) => `${name} is no longer collected. Its stored posts stay in reports.`,
      fixed: (name: string) => `${name} was not added with "follow". Take it out of the config, or of the command that starts Boucle.`,
      unknown: (name: string, suggestion: string | undefined, all: string[]) =>
        `"${name}" is not followed. ${wayOut(suggestion, all.length ? `Followed: ${all.join(', ')}.` : 'No source was added with "follow".')}`,
    },
  };
}
