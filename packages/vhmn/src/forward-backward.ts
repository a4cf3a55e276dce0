import type { Vhmn } from './model.js';

/**
 * The scaled forward-backward recursions over one sequence, with buffers that a fit reuses at every iteration.
 * C does not involve the hidden state, so it cancels from every probability here and only visible states are read.
 */
export class ForwardBackward {
  /** P(hidden state at t | steps up to t), T × J: the paper's α, scaled to sum to 1 so that it cannot underflow. */
  readonly filtered: Float64Array;
  /** P(hidden state at t | all steps), T × J: the paper's γ(i). */
  readonly smoothed: Float64Array;
  /** Expected number of moves from each hidden state to each, J × J: the paper's γ(i, j), summed over time. */
  readonly moves: Float64Array;
  /** P(hidden state at t | steps before t), T × J. */
  private readonly predicted: Float64Array;

  constructor(
    private readonly model: Vhmn,
    private readonly visible: Int32Array,
  ) {
    this.filtered = new Float64Array(visible.length * model.hiddenStates);
    this.smoothed = new Float64Array(this.filtered.length);
    this.predicted = new Float64Array(this.filtered.length);
    this.moves = new Float64Array(model.transition.length);
  }

  /** Fills `filtered` and returns log P(S). A visible state that the model rules out leaves the prediction standing. */
  forward(): number {
    const { hiddenStates: states, visibleStates, initial, transition, emission } = this.model;
    const { visible, filtered, predicted } = this;
    let logLikelihood = 0;
    for (let t = 0, now = 0; t < visible.length; t++, now += states) {
      let evidence = 0;
      for (let j = 0; j < states; j++) {
        let prior = t === 0 ? initial[j] : 0;
        if (t > 0)
          for (let i = 0; i < states; i++) prior += filtered[now - states + i] * transition[i * states + j];
        predicted[now + j] = prior;
        filtered[now + j] = prior * emission[j * visibleStates + visible[t]];
        evidence += filtered[now + j];
      }
      for (let j = now; j < now + states; j++)
        filtered[j] = evidence > 0 ? filtered[j] / evidence : predicted[j];
      logLikelihood += Math.log(evidence);
    }
    return logLikelihood;
  }

  /**
   * Fills `smoothed` and `moves`, after `forward`, by γₜ(i, j) = filteredₜ(i) aᵢⱼ γₜ₊₁(j) / predictedₜ₊₁(j).
   * This equals the paper's α a b β form, and every term is a probability, so none can overflow.
   */
  backward(): void {
    const { hiddenStates: states, transition } = this.model;
    const { filtered, predicted, smoothed, moves } = this;
    const last = filtered.length - states;
    smoothed.fill(0);
    moves.fill(0);
    for (let j = last; j < filtered.length; j++) smoothed[j] = filtered[j];
    for (let now = last - states; now >= 0; now -= states) {
      for (let j = 0; j < states; j++) {
        const next = now + states + j;
        if (smoothed[next] === 0) continue;
        for (let i = 0; i < states; i++) {
          const move = ((filtered[now + i] * transition[i * states + j]) / predicted[next]) * smoothed[next];
          smoothed[now + i] += move;
          moves[i * states + j] += move;
        }
      }
    }
  }
}
