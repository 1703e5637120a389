import type { Command } from 'commander';
import type { Config } from './config.js';
import type { EvalOptions, TrainOptions } from './verbs/sentiment.js';

export function addSentimentCommand(program: Command, config: () => Promise<Config>): void {
  const sentiment = program.command('sentiment').description('fit or test a sentiment model');
  sentiment
    .command('train')
    .description("fit a model to files with the columns label and text, or Sentiment140's six")
    .argument('<file...>')
    .option('--lang <code>', "the texts' language (default: detected, file by file)")
    .option('--out <file>', 'write it here (default: models/LANG.model beside the warehouse, where it is used from then on)')
    .option('--seed <number>', 'sets the order in which rows are learnt', '1')
    .option('--words <file>', "a list of words and their scores; may be repeated (default: the shipped model's lists)", (file: string, earlier: string[] = []) => [...earlier, file])
    .action(async (files: string[], options: TrainOptions) => {
      await (await import('./verbs/sentiment.js')).train(await config(), files, options);
    });

  sentiment
    .command('eval')
    .description("print a model's accuracy, AUC and macro-F1 on a labelled file")
    .argument('<file>')
    .option('--lang <code>', "the texts' language (default: detected)")
    .option('--model <file>', 'the model to test (default: the one that scores posts in that language)')
    .action(async (file: string, options: EvalOptions) => {
      await (await import('./verbs/sentiment.js')).evaluate(await config(), file, options);
    });
}
