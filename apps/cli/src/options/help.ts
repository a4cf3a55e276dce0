import { Help, type HelpConfiguration, type Option } from 'commander';

export const TUNING = 'Tuning the model:';
export const READING = 'Reading files, where what is inferred is wrong:';

/** Few users need these, so they come last in every command's help. */
const LAST = [TUNING, READING];

export function inGroup(heading: string, options: Option[]): Option[] {
  return options.map((option) => option.helpGroup(heading));
}

export const HELP_LAYOUT: HelpConfiguration = {
  groupItems: (all, visible, groupOf) =>
    new Map(
      [...new Help().groupItems(all, visible, groupOf)].sort(([a], [b]) => LAST.indexOf(a) - LAST.indexOf(b)),
    ),
};
