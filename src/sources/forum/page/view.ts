import { ENGINE_NAMES, type EngineChoice, type EngineName } from '../../../model/profile.js';
import { siteOf, type SourceConfig } from '../../../model/source.js';
import type { Page } from '../../site.js';
import { pathOf, routesOf, withoutSession, type Routes } from '../address.js';
import { ENGINES, type Engine } from '../engines.js';
import { Outline, type Spot } from './outline.js';
import { stampsOf, type Stamp } from './stamps.js';

/** What the config says of a board. */
export type BoardOptions = Pick<SourceConfig, 'url' | 'engine' | 'profile' | 'dateOrder' | 'zone' | 'defaultZone'>;

export interface Link {
  spot: Spot;
  path: string;
  /** With its `#`, or empty. */
  fragment: string;
  start: number;
  end: number;
}

/** One page, parsed once for all who read it. */
export interface View {
  page: Page;
  options: BoardOptions;
  outline: Outline;
  stamps: Stamp[];
  path: string;
  engine?: EngineName;
  /** The engine's profile, with the config's keys over it. */
  profile: Partial<Engine>;
  routes: Routes;
  /** Its links to the same site, in page order. */
  links: Link[];
  /** An address of the page as a path, if it is on the same site. */
  resolve: (href: string | undefined) => string | undefined;
}

export function profileFor(engine: EngineChoice | undefined, { profile }: BoardOptions): Partial<Engine> {
  return { ...(engine && engine !== 'none' ? ENGINES[engine] : {}), ...profile };
}

/** A link to another board's topic says nothing of this one, so marks that are links count only within the site. */
function detectEngine({ $ }: Outline, resolve: View['resolve']): EngineName | undefined {
  const marks = ENGINE_NAMES.map((name) => ({ name, found: $(ENGINES[name].detect).toArray().map((node) => $(node).filter('a').attr('href')) }));
  return (marks.find(({ found }) => found.includes(undefined)) ?? marks.find(({ found }) => found.some(resolve)))?.name;
}

/** `known` is the engine that the board's front page showed. */
export function viewOf(page: Page, options: BoardOptions, known?: EngineChoice): View {
  const outline = new Outline(page.text);
  const { $ } = outline;
  const absolute = (href: string | undefined, base: string): URL | undefined => (href !== undefined && URL.canParse(href.trim(), base) ? new URL(href.trim(), base) : undefined);
  const base = absolute($('base[href]').attr('href'), page.url)?.href ?? page.url;
  const canonical = absolute($('link[rel=canonical]').attr('href'), base);
  // Behind a proxy, a board still writes its own host into its links.
  const hosts = [page.url, base, ...(canonical?.pathname === new URL(page.url).pathname ? [canonical] : [])].map(siteOf);
  const resolve: View['resolve'] = (href) => {
    const url = absolute(href, href?.startsWith('#') ? page.url : base);
    return url && /^https?:$/.test(url.protocol) && hosts.includes(siteOf(url)) ? withoutSession(pathOf(url)) : undefined;
  };
  const links = outline.spots.flatMap((spot): Link[] => {
    const path = spot.tag === 'a' ? resolve(spot.attributes.href) : undefined;
    return path === undefined ? [] : [{ spot, path, fragment: /#.*/.exec(spot.attributes.href ?? '')?.[0] ?? '', start: spot.start, end: spot.end }];
  });
  const choice = options.engine ?? (known === 'none' ? undefined : known) ?? detectEngine(outline, resolve);
  const profile = profileFor(choice, options);
  const path = withoutSession(pathOf(page.url));
  return { page, options, outline, stamps: stampsOf(outline), path, engine: choice === 'none' ? undefined : choice, profile, routes: routesOf(profile), links, resolve };
}
