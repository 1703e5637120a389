import { cloneNode, hasChildren, isTag, type AnyNode } from 'domhandler';
import type { Profile } from '../../../model/profile.js';
import { htmlToText } from '../../html-text.js';
import type { Draft } from './draft.js';
import { namesOf, type Outline } from './outline.js';
import { isAfterthought, isQuote } from './vocabulary.js';

/** phpBB 2 and vBulletin 3 put a signature under a row of underscores, in the text's own element. */
const SIGNATURE_RULE = /\n_{17,18}\n[^]*$/;
const EDIT_NOTE = /\n(?:last edited by|edited by|dernière (?:édition|modification) par|modifié en dernier par|zuletzt (?:bearbeitet|geändert) von|geändert von|editado (?:pela última vez )?por|última edi(?:ção|ción) por) [^\n]{0,150}\d[^\n]{0,80}(?:\n(?:reason|raison|grund|motivo|raz[ãó][on]) ?:[^\n]*)?$/i;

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
  const own = pruned(nodes, (node) => isFurniture(node) || quoted.has(node) || (isTag(node) && isQuote(namesOf(node))));
  const text = htmlToText(own, ({ name, attribs }, classes) => (name === 'img' && /smil|emoji|emoticon/i.test(classes.join() + (attribs['data-emoticon'] === undefined ? '' : 'emoji')) ? (attribs.alt ?? '') : undefined));
  return { html: outline.$.html(whole).trim(), text: text.replace(EDIT_NOTE, '').replace(SIGNATURE_RULE, '').trim() };
}
