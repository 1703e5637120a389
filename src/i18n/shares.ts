import { sum } from '../model/numbers.js';

/** Each count's share, in whole per cents that add up to 100. Those that lost most by rounding down are rounded up. */
export function wholeShares(counts: number[]): number[] {
  const exact = counts.map((count) => (100 * count) / sum(counts));
  const byLoss = [...exact.keys()].sort((a, b) => ((exact[b] ?? 0) % 1) - ((exact[a] ?? 0) % 1));
  const raised = byLoss.slice(0, 100 - sum(exact.map(Math.floor)));
  return exact.map((share, at) => (Math.floor(share) + Number(raised.includes(at))) / 100);
}
