import { createRandom } from '@bellwether/core-math';

/**
 * One layer of a network from one number to one number. Weights are one flat vector (the paper's θ):
 * layer by layer and unit by unit, each unit's incoming weights and then its bias.
 */
export interface Layer {
  readonly inputs: number;
  readonly units: number;
  /** Where the layer's weights start. */
  readonly offset: number;
}

export function layersOf(hiddenLayers: readonly number[]): Layer[] {
  let offset = 0;
  return [...hiddenLayers, 1].map((units, depth) => {
    const layer = { inputs: depth === 0 ? 1 : hiddenLayers[depth - 1], units, offset };
    offset += units * (layer.inputs + 1);
    return layer;
  });
}

export function countWeights(layers: readonly Layer[]): number {
  return layers.reduce((count, { inputs, units }) => count + units * (inputs + 1), 0);
}

/** Always the same draw, so that a fit is a function of its data. */
export function initialWeights(layers: readonly Layer[]): Float64Array {
  const random = createRandom(0);
  return Float64Array.from(
    layers.flatMap(({ inputs, units }) =>
      Array.from({ length: units * (inputs + 1) }, () => random.normal() / Math.sqrt(inputs + 1)),
    ),
  );
}

/** The values of every layer, from the inputs to the outputs, at `unit * points + point`. Hidden units are tanh. */
export function activate(
  layers: readonly Layer[],
  weights: Float64Array,
  inputs: Float64Array,
): Float64Array[] {
  const points = inputs.length;
  const activations = [inputs];
  for (const [depth, layer] of layers.entries()) {
    const below = activations[depth];
    const values = new Float64Array(layer.units * points);
    const hidden = depth < layers.length - 1;
    for (let unit = 0; unit < layer.units; unit++) {
      const first = layer.offset + unit * (layer.inputs + 1);
      for (let point = 0; point < points; point++) {
        let sum = weights[first + layer.inputs];
        for (let i = 0; i < layer.inputs; i++) sum += weights[first + i] * below[i * points + point];
        values[unit * points + point] = hidden ? 1 - 2 / (Math.exp(2 * sum) + 1) : sum;
      }
    }
    activations.push(values);
  }
  return activations;
}

/** ∂ output / ∂ weight by back-propagation (the paper's φ), at `weight * points + point`. */
export function jacobian(
  layers: readonly Layer[],
  weights: Float64Array,
  activations: readonly Float64Array[],
): Float64Array {
  const points = activations[0].length;
  const slopes = new Float64Array(weights.length * points);
  // A bias's slope is the slope in its unit's sum, which is all that the layer below needs.
  slopes.fill(1, slopes.length - points);
  for (let depth = layers.length - 1; depth >= 0; depth--) {
    const { inputs, units, offset } = layers[depth];
    const below = activations[depth];
    for (let unit = 0; unit < units; unit++) {
      const first = offset + unit * (inputs + 1);
      const bias = (first + inputs) * points;
      for (let i = 0; i < inputs; i++) {
        const row = (first + i) * points;
        for (let point = 0; point < points; point++)
          slopes[row + point] = slopes[bias + point] * below[i * points + point];
        if (depth === 0) continue;
        const biasBelow = (layers[depth - 1].offset + (i + 1) * (layers[depth - 1].inputs + 1) - 1) * points;
        for (let point = 0; point < points; point++) {
          const value = below[i * points + point];
          slopes[biasBelow + point] += slopes[bias + point] * weights[first + i] * (1 - value * value);
        }
      }
    }
  }
  return slopes;
}
