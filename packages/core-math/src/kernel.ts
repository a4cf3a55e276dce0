/** A WebAssembly module and its scratch memory, which every caller on a thread shares. */
export interface Kernel<Exports> {
  readonly exports: Exports;
  /**
   * Lays out arrays of the given lengths, each at an address that is its `byteOffset`.
   * They hold leftovers, and last only until the next call.
   */
  scratch<Name extends string>(lengths: Record<Name, number>): Record<Name, Float32Array>;
}

const PAGE_BYTES = 65_536;
/** A cache line. Rounding up to it also lets a vector load run past an array's end. */
const ALIGNMENT = 64;

const alignedAfter = (address: number): number => (Math.floor(address / ALIGNMENT) + 1) * ALIGNMENT;

/** Compiles a module on first use. It must export `memory`, and `heapBase` where its own data ends. */
export function lazyKernel<Exports>(base64: string): () => Kernel<Exports> {
  let kernel: Kernel<Exports> | undefined;
  return () => (kernel ??= instantiate(base64));
}

/** V8 reserves some 10 GB of address space for each memory, so as to check its bounds for free. */
function createInstance(module: WebAssembly.Module): WebAssembly.Instance {
  try {
    return new WebAssembly.Instance(module);
  } catch (cause) {
    if (!(cause instanceof RangeError)) throw cause;
    throw new Error(
      'There is no room for WebAssembly in the address space. Raise the limit on virtual memory (ulimit -v), ' +
        'or set NODE_OPTIONS=--disable-wasm-trap-handler.',
      { cause },
    );
  }
}

function instantiate<Exports>(base64: string): Kernel<Exports> {
  const binary = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  const { exports } = createInstance(new WebAssembly.Module(binary));
  const memory = exports.memory as WebAssembly.Memory;
  const heapBase = (exports.heapBase as WebAssembly.Global).value as number;

  return {
    exports: exports as Exports,
    scratch<Name extends string>(lengths: Record<Name, number>) {
      let end = heapBase;
      const places = Object.entries<number>(lengths).map(([name, length]) => {
        const address = alignedAfter(end);
        end = address + length * Float32Array.BYTES_PER_ELEMENT;
        return { name, address, length };
      });
      const missingBytes = alignedAfter(end) + ALIGNMENT - memory.buffer.byteLength;
      if (missingBytes > 0) memory.grow(Math.ceil(missingBytes / PAGE_BYTES));
      return Object.fromEntries(
        places.map(({ name, address, length }) => [name, new Float32Array(memory.buffer, address, length)]),
      ) as Record<Name, Float32Array>;
    },
  };
}
