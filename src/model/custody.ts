/** A name as one source has it. */
export interface Member {
  source: string;
  name: string;
}

export interface Erased {
  posts: number;
  versions: number;
  pages: number;
  rejectedRows: number;
}

export interface Custody {
  /** The sources that were added with `follow`. */
  followedSources(): Promise<{ name: string }[]>;
  /** Those whose name is this one, but for case and accents. */
  membersLike(name: string, source?: string): Promise<Member[]>;
  isForgotten(name: string, source?: string): Promise<boolean>;
  /** Erases these members, and keeps their names out of `source` or, without one, out of every source. If it is cut short, it can be done again. */
  forget(members: Member[], source?: string): Promise<Erased>;
}

/** What `follow` was given. `url` and the rest are as a source's keys in the config. */
export interface FollowRequest {
  url: string;
  name?: string;
  since?: string;
  type?: string;
}

/** `known` is a source that is collected already, and `taken` a name that another has. */
export type FollowResult =
  | { outcome: 'followed' | 'known' | 'taken'; name: string; url: string }
  | { outcome: 'not-web' }
  | { outcome: 'private' | 'invalid' | 'unreadable'; cause: string };

/** `fixed` is a source of the config. */
export type UnfollowResult = { outcome: 'unfollowed' | 'fixed'; name: string } | { outcome: 'unknown'; followed: string[] };

/** Whoever provides these knows whether chat is asking, so no command can claim that it is not. */
export interface Following {
  follow(request: FollowRequest): Promise<FollowResult>;
  /** Takes a name or an address. */
  unfollow(source: string): Promise<UnfollowResult>;
}
