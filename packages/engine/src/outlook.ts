import { type Model, upToDate } from './model.js';
import { type Scenarios, createScenarios } from './scenarios/scenarios.js';

/** All that quotes are made from. */
export interface Outlook {
  readonly model: Model;
  /** Undefined while the model is warming. */
  readonly scenarios?: Scenarios;
}

/** Adds a model's scenarios. They are lazy, so an outlook that nobody quotes costs no paths. */
export function outlookOf(given: Model): Outlook {
  const model = upToDate(given);
  if (!model.fit) return { model };
  const scenarios = model.simulated.get(model) ?? createScenarios(model, model.fit);
  model.simulated.set(model, scenarios);
  return { model, scenarios };
}
