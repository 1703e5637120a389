// This runs in the browser. Text only ever goes into text nodes, so nothing scraped is read as HTML.
import type { Button, Section } from '../../model/reply.js';
import type { Delivery, WireMessage } from './wire.js';

/** Each reply holds its files in memory. */
const REPLIES_KEPT = 30;
const POLL_MS = 2000;

const main = document.querySelector('main') as HTMLElement;
const input = document.querySelector('input') as HTMLInputElement;
const { working = '', away = '', fill = '', colon = ': ' } = document.body.dataset;

function make<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, properties: Partial<HTMLElementTagNameMap[Tag]>, ...children: (Node | string)[]): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

function runButton({ label, line }: Button): HTMLElement {
  return make('button', { type: 'button', title: line, onclick: () => void run(line) }, label);
}

/** For what one click should not run, such as a command that changes a setting. */
function fillButton(line: string): HTMLElement {
  function onclick(): void {
    input.value = line;
    input.focus();
  }
  return make('button', { type: 'button', className: 'fill', title: fill, onclick }, line);
}

function showSection({ title, sentence, rows = [], ranked }: Section): HTMLElement[] {
  const items = rows.map(({ label, value, url }) =>
    make('li', {}, url ? make('a', { href: url, target: '_blank', rel: 'noreferrer' }, label) : label, make('span', {}, `${ranked ? ' — ' : colon}${value}`)),
  );
  return [...(title ? [make('h3', {}, title)] : []), ...(sentence ? [make('p', {}, sentence)] : []), ...(items.length ? [make(ranked ? 'ol' : 'ul', {}, ...items)] : [])];
}

function showMessage({ outcome, title, sentence, notes, sections, followUps, buttons = [], ...message }: WireMessage): HTMLElement {
  const files = message.files.map((file) => {
    const bytes = Uint8Array.from(atob(file.data), (character) => character.charCodeAt(0));
    return { ...file, url: URL.createObjectURL(new Blob([bytes], { type: file.type })) };
  });
  const charts = files.filter((file) => file.type === 'image/png').map(({ url, alt }) => make('img', { src: url, alt }));
  const toType = followUps.filter((line) => !buttons.some((button) => button.line === line));
  const text = [
    make('h2', {}, title),
    make('p', {}, sentence),
    ...notes.map((note) => make('p', { className: 'note' }, note)),
    ...sections.flatMap(showSection),
    make('nav', {}, ...files.map(({ name, url }) => make('a', { href: url, download: name }, name))),
    make('nav', {}, ...buttons.map(runButton), ...toType.map(fillButton)),
  ];
  return make('article', { className: outcome }, make('div', {}, ...text), ...(charts.length ? [make('div', {}, ...charts)] : []));
}

const post = (path: string, body: object): Promise<Response> => fetch(path, { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) });

async function* messagesFor(line: string): AsyncIterable<WireMessage> {
  const response = await post('/run', { line });
  if (!response.ok || !response.body) throw new Error(await response.text());
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = '';
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const lines = (rest + chunk.value).split('\n');
    rest = lines.pop() ?? '';
    for (const json of lines) yield JSON.parse(json) as WireMessage;
  }
}

async function run(line: string): Promise<void> {
  const asked = make('p', { className: 'asked' }, line.startsWith('/') ? line : `/boucle ${line}`);
  asked.dataset.working = working;
  const exchange = make('section', { ariaBusy: 'true' }, asked);
  main.prepend(exchange);
  window.scrollTo({ top: 0 });
  const oldest = main.querySelectorAll(':scope > :not(.sent)')[REPLIES_KEPT];
  oldest?.querySelectorAll<HTMLAnchorElement>('a[download]').forEach((link) => URL.revokeObjectURL(link.href));
  oldest?.remove();
  try {
    for await (const message of messagesFor(line)) exchange.append(showMessage(message));
  } catch (error) {
    exchange.append(make('article', {}, error instanceof TypeError ? away : (error as Error).message));
  }
  exchange.ariaBusy = 'false';
}

let shown = 0;

/** Shows what was sent unasked since the last look. A bot that is away is asked again at the next. */
async function showDeliveries(): Promise<void> {
  for (;;) {
    const deliveries = await post('/inbox', { after: shown }).then((response) => response.json() as Promise<Delivery[]>).catch(() => []);
    if (deliveries.length === 0) return void setTimeout(() => void showDeliveries(), POLL_MS);
    for (const { id, heading, message } of deliveries) {
      main.prepend(make('section', { className: 'sent' }, make('p', { className: 'asked' }, heading), showMessage(message)));
      shown = id;
    }
  }
}

document.querySelector('form')?.addEventListener('submit', (event) => {
  event.preventDefault();
  void run(input.value.trim());
  input.select();
});

const linesAt = async (path: string): Promise<string[]> => (await fetch(path)).json() as Promise<string[]>;
const [examples, templates] = await Promise.all([linesAt('/examples'), linesAt('/templates')]);
document.querySelector('nav')?.append(...examples.map((line) => runButton({ label: line, line })), ...templates.map(fillButton));
// Asked first, so that what has been delivered goes above it.
void run('');
await showDeliveries();
