import { DateTime } from 'luxon';
import { sum } from '../model/numbers.js';
import { DAY, HOUR } from '../model/time.js';
import { BOARDS, NAME_PARTS, OPENINGS, REPLIES } from './content.js';
import { THEMES, type Theme } from './themes.js';

const HISTORY_DAYS = 200;
const POSTS_PER_DAY = 42;
const NEW_TOPIC_SHARE = 0.11;
const REPOST_SHARE = 0.13;
/** Replies go to topics among the latest so many. */
const OPEN_TOPICS = 60;
/** How busy each hour of the day is, and each day of the week from Monday. */
const HOURS = [2, 1, 0.4, 0.2, 0.2, 0.5, 2, 4, 6, 6, 5, 5, 7, 7, 5, 5, 6, 7, 9, 11, 12, 10, 7, 4];
const WEEKDAYS = [0.9, 0.8, 0.8, 0.85, 1, 1.3, 1.45];
const MEMBERS = NAME_PARTS[0].flatMap((first) => NAME_PARTS[1].map((second) => `${first}_${second}`));

export interface DemoTopic {
  id: number;
  title: string;
  board: number;
  /** What its posts call the thing that it is about. */
  about: string;
  /** How strongly it draws replies. */
  appeal: number;
  posts: DemoPost[];
}

export interface DemoPost {
  id: number;
  time: number;
  author: string;
  text: string;
  topic: DemoTopic;
  number: number;
}

/** A generated forum with months of history, which goes on living while it is read. */
export class DemoForum {
  private readonly posts: DemoPost[] = [];
  private readonly topics: DemoTopic[] = [];
  private readonly unused = new Map<Theme, string[]>();
  private readonly firstDay: DateTime;
  private days = 0;
  private seed = 20_220_525;

  constructor(now: number, zone: string) {
    this.firstDay = DateTime.fromMillis(now, { zone }).minus({ days: HISTORY_DAYS }).startOf('day');
  }

  /** Every post written by that time, oldest first. */
  postsUntil(now: number): DemoPost[] {
    while (+this.firstDay.plus({ days: this.days }) <= now) this.liveOneDay();
    return this.posts.filter((post) => post.time <= now);
  }

  /** From 0 up to 1. The seed is fixed, so that the demo tells much the same story each time. */
  private random(): number {
    this.seed = (this.seed * 48_271) % 2_147_483_647;
    return this.seed / 2_147_483_647;
  }

  private pick<Item>(items: readonly Item[], weight: (item: Item, index: number) => number = () => 1): Item {
    const weights = items.map(weight);
    let left = this.random() * sum(weights);
    return items[Math.max(weights.findIndex((share) => (left -= share) < 0), 0)] as Item;
  }

  private liveOneDay(): void {
    const day = this.firstDay.plus({ days: this.days++ });
    const growth = 0.7 + 0.6 * Math.min(this.days / HISTORY_DAYS, 1);
    const count = Math.round(POSTS_PER_DAY * growth * (WEEKDAYS[day.weekday - 1] ?? 1) * (0.8 + 0.4 * this.random()));
    const hours = Array.from({ length: count }, () => this.pick([...HOURS.keys()], (hour) => HOURS[hour] ?? 0));
    const times = hours.map((hour) => +day.set({ hour }) + Math.floor(this.random() * HOUR));
    for (const time of times.sort((a, b) => a - b)) this.write(time);
  }

  /** A theme's titles are all used before any comes again, so that the loops are the reposts. */
  private matterOf(theme: Theme): string {
    const { name, matters, settings } = theme;
    if (!this.unused.get(theme)?.length) this.unused.set(theme, matters.flatMap((matter) => settings.map((setting) => `${name} ${matter} ${setting}`)));
    const unused = this.unused.get(theme) ?? [];
    return unused.splice(Math.floor(this.random() * unused.length), 1).join();
  }

  private repost(): Pick<DemoTopic, 'title' | 'board' | 'about'> {
    const board = this.pick(BOARDS, ({ weight }) => weight);
    return { title: this.pick(this.pick(board.reposts)), board: BOARDS.indexOf(board) + 1, about: 'bread' };
  }

  private fresh(): Pick<DemoTopic, 'title' | 'board' | 'about'> {
    const theme = this.pick(THEMES, ({ weight, craze }) => (craze && this.days > HISTORY_DAYS - craze.days ? craze.weight : weight));
    const board = BOARDS.findIndex(({ name }) => name === theme.board);
    const title = this.pick(BOARDS[board]?.titles ?? []).replace('%', this.matterOf(theme));
    return { title: title.replace(/^./, (letter) => letter.toUpperCase()), board: board + 1, about: theme.name };
  }

  private openTopic(): DemoTopic {
    const topic = { id: this.topics.length + 1, ...(this.random() < REPOST_SHARE ? this.repost() : this.fresh()), appeal: 1 / (0.04 + this.random()), posts: [] };
    this.topics.push(topic);
    return topic;
  }

  private write(time: number): void {
    const isNew = this.topics.length === 0 || this.random() < NEW_TOPIC_SHARE;
    const age = (topic: DemoTopic): number => (time - (topic.posts[0]?.time ?? time)) / DAY;
    const topic = isNew ? this.openTopic() : this.pick(this.topics.slice(-OPEN_TOPICS), (open) => open.appeal / (1 + age(open)));
    // A few members write much of the forum, and newcomers keep arriving.
    const joined = Math.min(100 + this.days, MEMBERS.length);
    const rank = this.pick([...Array(joined).keys()], (index) => 1 / (index + (isNew ? 12 : 1.5)));
    const author = MEMBERS[(rank * 61) % MEMBERS.length] ?? '';
    const post = { id: this.posts.length + 1, time, author, text: this.pick(isNew ? OPENINGS : REPLIES).replace('%', topic.about), topic, number: topic.posts.length + 1 };
    topic.posts.push(post);
    this.posts.push(post);
  }
}
