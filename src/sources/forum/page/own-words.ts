import { cloneNode, hasChildren, isTag, type AnyNode } from 'domhandler';
import type { Profile } from '../../../model/profile.js';
import { htmlToText } from '../../html-text.js';
import type { Draft } from './draft.js';
import { namesOf, type Outline, type Spot } from './outline.js';
import { isAfterthought, isQuote } from './vocabulary.js';

/** Old engines put a signature under a rule of this exact length, in the text's own element. */
const SIGNATURE = /(?:^|\n)(?:_{17,18}|-{18})\n[^]*$/;
const EDIT_NOTE = new RegExp(
  String.raw`^(?:(?:last )?edited by|this (?:post|reply|topic) (?:has been|was) (?:edited|modified) .*by|dernière (?:édition|modification) par|modifié en dernier par|zuletzt (?:bearbeitet|geändert) von|geändert von|editado (?:pela última vez )?por|última edi(?:ção|ción) por) (?<=\d.*|(?=.*\d)).{1,200}$(?:\n(?:reason|raison|grund|motivo|raz[ãó][on]) ?:.*)?\n?`,
  'gim',
);

const MAIL_HEADERS = /^(?:(?:from|subject|date|sent|to) ?:.{0,150}\n+)+/i;

/** A table or a box that holds nothing but a quote and its "Ann wrote:". */
function isQuoteFrame(spot: Spot | undefined, outline: Outline): boolean {
  const quote = spot && /^(table|div)$/.test(spot.tag) && outline.within(spot).find(isQuote);
  if (!spot || !quote || quote.end < spot.end || spot.length - quote.length > 80) return false;
  return /^(?:quote|zitat|citation|cita\S*) ?:|(?:wrote|said|écrit|schrieb|geschrieben|escreveu|escribió) ?:$/i.test(outline.text({ start: spot.start, end: quote.start }));
}

function pruned(nodes: AnyNode[], drop: (node: AnyNode) => boolean): AnyNode[] {
  return nodes.filter((node) => !drop(node)).map((node) => {
    const copy = cloneNode(node);
    if (hasChildren(node) && hasChildren(copy)) copy.children = pruned(node.children, drop);
    for (const child of hasChildren(copy) ? copy.children : []) child.parent = copy as typeof child.parent;
    return copy;
  });
}

/** A post's whole body as HTML, and its author's own words: no quotes, no signature, no note of an edit. */
export function contentOf({ body, without = [] }: Draft, outline: Outline, profile: Profile): { html: string; text: string } {
  const [only] = body;
  const nodes = body.length === 1 && only && isTag(only) && only.parent?.parent ? only.children : body;
  const matching = (selector: string | undefined): Set<AnyNode> => new Set(outline.select(selector).map(({ node }) => node));
  const [omitted, quoted] = [matching(profile.omit), matching(profile.quote)];
  const isFurniture = (node: AnyNode): boolean => without.includes(node) || omitted.has(node) || (isTag(node) && (/^(script|style|button)$/.test(node.name) || isAfterthought(outline.spotOf(node) ?? namesOf(node))));
  const whole = pruned(nodes, isFurniture);
  const own = pruned(nodes, (node) => isFurniture(node) || quoted.has(node) || isQuoteFrame(outline.spotOf(node), outline) || (isTag(node) && isQuote(namesOf(node))));
  const text = htmlToText(own, ({ name, attribs }, classes) => (name === 'img' && /smil|emoji|emoticon/i.test(classes.join() + (attribs['data-emoticon'] === undefined ? '' : 'emoji')) ? (attribs.alt ?? '') : undefined));
  return { html: outline.$.html(whole).trim(), text: (without.length ? text.replace(MAIL_HEADERS, '') : text).replace(EDIT_NOTE, '').replace(SIGNATURE, '').trim() };
}
