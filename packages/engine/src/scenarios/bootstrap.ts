import type { Imitator } from '../episodes/imitator.js';

/** The episode's own changes, drawn afresh at each bar. It uses neither fit, and so shows what they add. */
export const bootstrap: Imitator = ({ changes }) => ({ changes });
