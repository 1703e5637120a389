import sharp from 'sharp';
import { expect, test } from 'vitest';
import { columnsChart } from '../../charts/columns.ts';
import { textWidth, wrap } from '../../charts/fonts.ts';
import { heatMap } from '../../charts/heat-map.ts';
import { moodChart } from '../../charts/mood.ts';
import { withOutlines } from '../../charts/outlines.ts';
import { rankingChart } from '../../charts/ranking.ts';
import { renderPng, renderSvg, svgToPng } from '../../charts/render.ts';
import { tiles } from '../../charts/tiles.ts';
import { timelineChart } from '../../charts/timeline.ts';
import { trendChart } from '../../charts/trend.ts';

const HEADING = { title: 'Title', subtitle: ['source · period · zone'] };
const ranking = (...labels) => rankingChart(HEADING, labels.map((label, index) => ({ label, value: 50 - index, shown: String(50 - index) })));
const periods = (partial) => ['1 May', '2 May', '3 May'].map((label, index) => ({ label, partial: partial && index === 2 }));
const trend = (count, { partial = false, name = 'Forum' } = {}) =>
  trendChart(HEADING, { periods: periods(partial), series: Array.from({ length: count }, (_, index) => ({ name: `${name} ${index}`, counts: [1, 5, index] })) });
const timeline = (label, ticks = 2) =>
  timelineChart(HEADING, {
    span: { start: 0, end: 1000 },
    ticks: Array.from({ length: ticks }, (_, index) => ({ time: (1000 * index) / (ticks - 1), label: '28 Sept 2024' })),
    rows: [{ label, shown: '3 topics', times: [0, 500, 999] }],
  });
const heat = (values, label = 'Row') => heatMap(HEADING, { columns: values.map(() => 'c'), rows: [{ label, cells: values.map((value) => (value === undefined ? value : { value })) }] });
const LABELS = { positive: 'Positive', neutral: 'Neutral', negative: 'Negative', counts: 'Posts', average: 'Average' };
const mood = (partial) => moodChart(HEADING, { labels: LABELS, periods: periods(partial).map((period) => ({ ...period, positive: 2, neutral: 0, negative: 1, average: 0.6 })) });

test("accents and emoji are drawn as shapes, so the machine's fonts play no part", async () => {
  const svg = await renderSvg(ranking('Crème brûlée 🎉 👩‍🍳 ❤️', 'Привет Ελλάδα', '𝐛𝐨𝐥𝐝'));
  expect(svg).toContain('<text');
  expect(withOutlines(svg)).not.toContain('<text');
});

test.each([
  ['a ranking', ranking('Crème brûlée 🎉 -> AVATAR', 'Привет Ελλάδα, Tiếng Việt')],
  ['lines', trend(6, { partial: true })],
  ['panels', trend(12, { partial: true })],
  ['a timeline', timeline('A loop')],
  ['moods', mood(true)],
  ['a heat map', heat([0, 1, 2, 3, 5, 8, 13, undefined])],
  ['tiles over bars', columnsChart(HEADING, periods(true), [{ stack: [{ name: 'a', values: [1, 0, 3] }, { name: 'b', values: [2, 1, 1] }] }], tiles(Array(4).fill({ label: 'Posts', figure: '12', detail: 'up' })))],
])('%s is painted without librsvg, and as librsvg paints it', async (_, spec) => {
  const pictures = [await renderPng(spec), await svgToPng(await renderSvg(spec))];
  expect((await sharp(pictures[0]).metadata()).isPalette).toBe(true);
  // The blur forgives an edge that falls on the next pixel, and no missing letter or dash.
  const [ours, theirs] = await Promise.all(pictures.map((png) => sharp(png).blur(1.5).raw().toBuffer({ resolveWithObject: true })));
  expect(ours.info).toEqual(theirs.info);
  expect(ours.data.reduce((worst, byte, at) => Math.max(worst, Math.abs(byte - theirs.data[at])), 0)).toBeLessThan(40);
});

test("a script that the shipped fonts lack is left to librsvg, which has the machine's", async () => {
  expect((await sharp(await renderPng(ranking('日本語'))).metadata()).isPalette).toBe(false);
});

test('different emoji give different pictures, not the same empty box', async () => {
  expect((await renderPng(ranking('🎉'))).equals(await renderPng(ranking('🥖')))).toBe(false);
});

test.each([
  ['a ranking', ranking('W'.repeat(300), '</text><script>"&\u0000\u001b\ud800\uffff', '', '日本語')],
  ['lines', trend(6, { name: 'A forum with a very long name, '.repeat(4) })],
  ['panels', trend(12, { name: '<b>&"\u0007 a long name '.repeat(4) })],
  ['a timeline', timeline(`</text>&${'W'.repeat(300)}`, 100)],
  ['moods', mood(true)],
  ['a heat map', heat(Array(24).fill(1), '</text>&')],
  ['tiles over bars', columnsChart(HEADING, periods(true), [{ stack: [{ name: '<&', values: [1, 0, 2e6] }] }], tiles(Array(4).fill({ label: 'W'.repeat(40), figure: '1,000,000,000,000', detail: '<b>' })))],
])('%s with hostile labels is opaque, keeps its width and leaves its margins blank', async (_, spec) => {
  const png = sharp(await renderPng(spec));
  const { width, height, hasAlpha } = await png.metadata();
  expect(hasAlpha).toBe(false);
  expect(Math.abs(width - 1296)).toBeLessThan(60);
  for (const left of [0, width - 30]) {
    const margin = await png.clone().extract({ left, top: 0, width: 30, height }).raw().toBuffer();
    expect(margin.every((byte) => byte === 255)).toBe(true);
  }
});

test('long labels wrap by their real width, and lose nothing', () => {
  const style = { size: 19 };
  const [wide, narrow] = ['W', 'i'].map((letter) => wrap(letter.repeat(100), 600, style));
  expect([wide.length, narrow.length]).toEqual([4, 1]);
  expect(wide.join('')).toHaveLength(100);
  expect(Math.max(...wide.map((line) => textWidth(line, style)))).toBeLessThanOrEqual(600);
});

test('more than six series become small multiples', async () => {
  const axes = async (count) => (await renderSvg(trend(count))).match(/>1 May</g).length;
  expect([await axes(6), await axes(7)]).toEqual([1, 7]);
});

test('only an unfinished period is dashed', async () => {
  const dashed = async (partial) => (await renderSvg(trend(1, { partial }))).includes('stroke-dasharray="4,4"');
  expect([await dashed(false), await dashed(true)]).toEqual([false, true]);
});

test('a timeline has a mark for each time, and only the dates that it has room for', async () => {
  const svg = await renderSvg(timeline('Again', 100));
  expect(svg.match(/fill="#0072b2"/g)).toHaveLength(3);
  expect(svg.match(/>28 Sept 2024</g).length * textWidth('28 Sept 2024', { size: 17 })).toBeLessThan(600);
});

test("only an unfinished period's bar is pale", async () => {
  const paleParts = async (partial) => (await renderSvg(mood(partial))).match(/opacity="0.45"/g)?.length ?? 0;
  expect([await paleParts(false), await paleParts(true)]).toEqual([0, 2]);
});

test('a period that was never collected is left blank, not drawn as zero', async () => {
  const hollowPoints = async (uncollected) => {
    const spec = trendChart(HEADING, { periods: [{ label: 'a', partial: true, uncollected }, ...periods(false)], series: [{ name: 'Forum', counts: [0, 1, 2, 3] }] });
    return (await renderSvg(spec)).match(/<path [^>]*fill="#ffffff"/g)?.length ?? 0;
  };
  expect([await hollowPoints(false), await hollowPoints(true)]).toEqual([1, 0]);
});

test("an axis writes its numbers as the reader's language does", async () => {
  const labels = async (locale, values) => {
    const svg = await renderSvg(columnsChart({ ...HEADING, numbers: new Intl.NumberFormat(locale).format }, periods(false), [{ stack: [{ values }] }]));
    return [...svg.matchAll(/>([^<]+)<\/text>/g)].map(([, text]) => text);
  };
  expect(await labels('pt-BR', [1, 2, 4000])).toContain('4.000');
  expect(await labels('fr-FR', [1, 2, 4000])).toContain('4 000');
  expect(await labels('fr-FR', [0.1, 0.2, 0.4])).toContain('0,4');
});

test("a heat map's cells are darker as their values rise, and a missing one is not drawn", async () => {
  const svg = await renderSvg(heat([0, 1, 5, 10, undefined]));
  const lightness = [...svg.matchAll(/<path d="M[^>]*fill="#(\w{6})"/g)].map(([, hex]) => parseInt(hex.slice(2, 4), 16));
  expect(lightness).toHaveLength(4);
  expect(new Set(lightness).size).toBe(4);
  expect(lightness).toEqual(lightness.toSorted((a, b) => b - a));
});
