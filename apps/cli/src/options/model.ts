import { FORECASTERS, IMITATORS, settingsSchema } from '@bellwether/engine';
import { Option } from 'commander';
import { inGroup, TUNING } from './help.js';
import { decimal, list } from './parse.js';

const defaults = settingsSchema.parse({});

function numeric(flags: string, description: string): Option {
  return new Option(flags, description).argParser(decimal);
}

/** The model's flags. They carry no defaults of their own: `settingsSchema` fills those in. */
export function modelOptions(): Option[] {
  const usual = [
    numeric('--rate <decimal>', `continuous annual rate; 5% is 0.05 (default: ${defaults.rate})`).implies({
      rateGiven: true,
    }),
    numeric('--yield <decimal>', `continuous dividend yield or borrow cost (default: ${defaults.yield})`),
    numeric('--paths <count>', `simulated paths (default: ${defaults.paths})`),
    numeric('--seed <integer>', `changes the paths, not the fits (default: ${defaults.seed})`),
  ];
  const rare = [
    numeric('--episodes <count>', `closed sessions that paths imitate (default: ${defaults.episodes})`),
    numeric('--risk-aversion <eta>', 'charge eta x variance either side of the price, not 0.25 x hedgeRisk'),
    numeric('--impact <kappa>', `market impact of our own hedging (default: ${defaults.impact})`),
    numeric('--shares <theta>', `shares that the options cover, for --impact (default: ${defaults.shares})`),
    new Option(
      '--fed-days <dates>',
      "the Fed's statement days, or none (default: its schedule to January 2028)",
    ).argParser((text) => (text === 'none' ? [] : list(text))),
    new Option(
      '--imitator <name|file>',
      `the shape of moves: ${Object.keys(IMITATORS).join(', ')}, or your own module (default: standard)`,
    ),
    new Option(
      '--forecaster <name|file>',
      `their size: ${Object.keys(FORECASTERS).join(', ')}, a .json file from \`fit\`, or your own module (default: standard)`,
    ),
    new Option('--trainer <name>', 'how the network is trained (default: gauss-newton)').choices([
      'gauss-newton',
      'tensorflow',
    ]),
  ];
  return [...inGroup('The model:', usual), ...inGroup(TUNING, rare)];
}
