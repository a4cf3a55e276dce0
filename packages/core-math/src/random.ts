/** A seeded stream of random numbers. It is for simulation, never for secrets. */
export interface Random {
  /** Uniform on the open interval (0, 1), in steps of 2⁻³². */
  uniform(): number;
  /** Standard normal. */
  normal(): number;
  /** A whole number from 0 to `below` − 1. */
  integer(below: number): number;
  /** Gamma with unit scale. */
  gamma(shape: number): number;
  /** An independent stream that depends only on this one's seed and the label, not on what has been drawn. */
  split(label: number | string): Random;
}

/** The same seed gives the same numbers. */
export function createRandom(seed: number): Random {
  return new Stream(0x243f6a88, 0x13198a2e).split(seed);
}

const TWO_TO_32 = 2 ** 32;
const WARM_UP_DRAWS = 12;
const numberBits = new DataView(new ArrayBuffer(8));

/** MurmurHash3's finaliser: a bijection in which each input bit flips about half of the output bits. */
function scramble(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

/** A label as 32-bit words. The first word keeps numbers and texts apart. */
function words(label: number | string): number[] {
  if (typeof label === 'string') return [label.length, ...Array.from(label, (c) => c.codePointAt(0) ?? 0)];
  numberBits.setFloat64(0, label + 0);
  return [-1, numberBits.getInt32(0), numberBits.getInt32(4)];
}

/** Doty-Humphrey's sfc32 generator, started from a 64-bit key. */
class Stream implements Random {
  private a = 0;
  private b: number;
  private c: number;
  private counter = 1;
  private spareNormal = NaN;

  constructor(
    private readonly keyHigh: number,
    private readonly keyLow: number,
  ) {
    this.b = keyLow;
    this.c = keyHigh;
    for (let draw = 0; draw < WARM_UP_DRAWS; draw++) this.uniform();
  }

  uniform(): number {
    const word = (this.a + this.b + this.counter) | 0;
    this.counter = (this.counter + 1) | 0;
    this.a = this.b ^ (this.b >>> 9);
    this.b = (this.c + (this.c << 3)) | 0;
    this.c = (((this.c << 21) | (this.c >>> 11)) + word) | 0;
    return ((word >>> 0) + 0.5) / TWO_TO_32;
  }

  /** Marsaglia's polar method, which yields two at a time. */
  normal(): number {
    const spare = this.spareNormal;
    if (!Number.isNaN(spare)) {
      this.spareNormal = NaN;
      return spare;
    }
    for (;;) {
      const x = 2 * this.uniform() - 1;
      const y = 2 * this.uniform() - 1;
      const radiusSquared = x * x + y * y;
      if (radiusSquared >= 1) continue;
      const stretch = Math.sqrt((-2 * Math.log(radiusSquared)) / radiusSquared);
      this.spareNormal = y * stretch;
      return x * stretch;
    }
  }

  integer(below: number): number {
    return Math.floor(this.uniform() * below);
  }

  /** Marsaglia and Tsang's rejection method. */
  gamma(shape: number): number {
    if (!(shape > 0 && shape < Infinity)) throw new RangeError(`A gamma shape must be above 0, not ${shape}`);
    if (shape < 1) return this.gamma(shape + 1) * this.uniform() ** (1 / shape);
    const d = shape - 1 / 3;
    for (;;) {
      const z = this.normal();
      const v = (1 + z / Math.sqrt(9 * d)) ** 3;
      if (v > 0 && Math.log(this.uniform()) < (z * z) / 2 + d * (1 - v + Math.log(v))) return d * v;
    }
  }

  split(label: number | string): Random {
    let high = this.keyHigh;
    let low = this.keyLow;
    for (const word of words(label)) {
      low = scramble((low ^ word) + high);
      high = scramble(high + low + 0x9e3779b9);
    }
    return new Stream(high, low);
  }
}
