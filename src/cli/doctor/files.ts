import { fileLookups } from '../../collect/lookups.js';
import { modelFiles, readModel } from '../../collect/model-files.js';
import { about, type Finding } from '../../model/checkup.js';
import { messageOf } from '../../model/errors.js';
import type { Config } from '../config.js';

/** The lookups and sentiment models, which the bot reads only when it needs them. */
export async function checkFiles({ lookups, warehouse }: Config): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const lookup of lookups) {
    const { ok, problem } = about(`Lookup ${lookup.name}`);
    const read = fileLookups([lookup]).read(lookup);
    findings.push(await read.then(() => ok(`${lookup.file} can be read`), (error: unknown) => problem(`${lookup.file}: ${messageOf(error)}`, 'Mend the file, or its "file:" and "key:" in the config.')));
  }
  const { ok, problem } = about('Sentiment');
  try {
    const models = modelFiles(warehouse);
    for (const file of models.values()) readModel(file);
    return [...findings, ok(`the models for ${[...models.keys()].join(', ')} can be read`)];
  } catch (error) {
    return [...findings, problem(messageOf(error), 'Replace that file: docs/sentiment.md says how a model is made.')];
  }
}

/** Draws a chart that needs each of the shipped fonts. */
export async function checkFonts(): Promise<Finding> {
  const { ok, problem } = about('Fonts');
  try {
    const [{ rankingChart }, { renderPng }] = await Promise.all([import('../../../charts/ranking.js'), import('../../../charts/render.js')]);
    await renderPng(rankingChart({ title: 'Boucle', subtitle: ['Fonts'] }, [{ label: 'Àçã 🍞', value: 1, shown: '1' }]));
    return ok('a chart with accents and emoji can be drawn');
  } catch (error) {
    return problem(`no chart can be drawn (${messageOf(error)})`, 'Run "npm ci" in Boucle\'s folder, which installs the fonts and the drawing library.');
  }
}
