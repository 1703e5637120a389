export interface Metric {
  /** Without the `boucle_` that all share. A counter's ends in `_total`. */
  name: string;
  help: string;
  /** One without a value is left out. */
  samples: [labels: Record<string, string>, value: number | boolean | null | undefined][];
}

const escaped = (value: string): string => value.replace(/[\\"]/g, '\\$&').replaceAll('\n', '\\n');

/** Prometheus's text format, version 0.0.4. */
export function exposition(metrics: Metric[]): string {
  const lines = metrics.flatMap(({ name, help, samples }) => [
    `# HELP boucle_${name} ${help}`,
    `# TYPE boucle_${name} ${name.endsWith('_total') ? 'counter' : 'gauge'}`,
    ...samples.flatMap(([labels, value]) => {
      const pairs = Object.entries(labels).map(([key, text]) => `${key}="${escaped(text)}"`).join(',');
      return value === undefined || value === null ? [] : [`boucle_${name}${pairs && `{${pairs}}`} ${Number(value)}`];
    }),
  ]);
  return `${lines.join('\n')}\n`;
}
