import { Refusal } from '../refusal'

interface Memory {
  readonly buffer: ArrayBuffer
  grow(pages: number): number
}

interface Instance<Exports> {
  readonly exports: Exports & { readonly memory: Memory }
}

// TypeScript has these only among the DOM's types.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object
  Instance: new <Exports>(module: object) => Instance<Exports>
}

const PAGE_BYTES = 65536
const ALIGNMENT_BYTES = 64

/**
 * One instance of a compiled kernel, with a memory of its own that lasts as long as it does. Addresses are byte
 * offsets into that memory.
 */
export class Kernel<Exports> {
  readonly exports: Exports
  /** Views of the whole memory. `allocate` replaces them and empties every earlier view, so keep addresses. */
  f32!: Float32Array
  f64!: Float64Array
  i32!: Int32Array
  private readonly memory: Memory
  private usedBytes: number

  constructor({ exports }: Instance<Exports>) {
    this.exports = exports
    this.memory = exports.memory
    // The kernel's static data comes first, and address 0 is never given out.
    this.usedBytes = Math.max(this.memory.buffer.byteLength, ALIGNMENT_BYTES)
    this.renewViews()
  }

  /** Returns the address of zeroed bytes, aligned to a cache line. */
  allocate(bytes: number): number {
    const address = this.usedBytes
    const end = address + Math.ceil(bytes / ALIGNMENT_BYTES) * ALIGNMENT_BYTES
    const missingBytes = end - this.memory.buffer.byteLength
    if (missingBytes > 0) {
      // Pages cost nothing until they are touched, whereas each growth may start a garbage collection.
      this.memory.grow(Math.ceil(missingBytes / PAGE_BYTES) + 16)
      this.renewViews()
    }
    this.usedBytes = end
    return address
  }

  /** Returns the address of a copy of `values` in double precision. */
  storeF64(values: ArrayLike<number>): number {
    const address = this.allocate(8 * values.length)
    this.f64.set(values, address / 8)
    return address
  }

  /** Returns the address of a copy of `values` in single precision. */
  storeF32(values: ArrayLike<number>): number {
    const address = this.allocate(4 * values.length)
    this.f32.set(values, address / 4)
    return address
  }

  private renewViews(): void {
    this.f32 = new Float32Array(this.memory.buffer)
    this.f64 = new Float64Array(this.memory.buffer)
    this.i32 = new Int32Array(this.memory.buffer)
  }
}

/** Returns a maker of instances, which compiles on first use. */
export function defineKernel<Exports>(bytes: () => number[]): () => Kernel<Exports> {
  let module: object | undefined
  return () => {
    try {
      module ??= new WebAssembly.Module(Uint8Array.from(bytes()))
      return new Kernel(new WebAssembly.Instance<Exports>(module))
    } catch (cause) {
      throw new Refusal(
        'Auricle needs WebAssembly with SIMD, which is missing here or was refused its memory.',
        { cause },
      )
    }
  }
}
