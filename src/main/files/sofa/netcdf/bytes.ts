import { readSync } from 'node:fs'

/** All ones: a structure that was never allocated. */
export const NOWHERE = -1

/** Far more than a real file's metadata needs, so that structures which point in a circle come to an end. */
const MOST_READS = 2 ** 18

/** The file is damaged, or has a structure that only the HDF5 library reads. */
export class LeftToLibrary extends Error {}

export function need(condition: unknown): asserts condition {
  if (!condition) throw new LeftToLibrary()
}

/** Little-endian fields, one after another. */
export class Fields {
  constructor(
    readonly bytes: Buffer,
    public at = 0,
  ) {}

  get left(): number {
    return this.bytes.length - this.at
  }

  skip(count: number): this {
    need(count >= 0 && count <= this.left)
    this.at += count
    return this
  }

  take(count: number): Buffer {
    return this.bytes.subarray(this.at, this.skip(count).at)
  }

  /** Unsigned. Addresses and lengths have eight bytes. */
  number(count: number): number {
    const start = this.at
    let value = 0
    for (let at = this.skip(count).at - 1; at >= start; at--) value = 256 * value + this.bytes[at]
    if (value === 2 ** 64) return NOWHERE
    need(value <= Number.MAX_SAFE_INTEGER)
    return value
  }

  /** Passes a structure's signature, and the bytes after it that must have these values. */
  expect(signature: string, ...values: number[]): this {
    need(this.take(signature.length).toString('latin1') === signature)
    for (const value of values) need(this.number(1) === value)
    return this
  }
}

/** An open file, of which nothing outside its length is ever read. */
export class FileBytes {
  private reads = 0

  constructor(
    private readonly descriptor: number,
    public length: number,
  ) {}

  /** The bytes have an ArrayBuffer of their own, so samples in them are aligned. */
  read(address: number, count: number): Buffer {
    need(count >= 0 && count <= this.length)
    return this.fill(Buffer.allocUnsafeSlow(count), address)
  }

  fill(bytes: Buffer, address: number): Buffer {
    need(address >= 0 && address + bytes.length <= this.length && ++this.reads <= MOST_READS)
    for (let done = 0; done < bytes.length;) {
      const got = readSync(this.descriptor, bytes, done, bytes.length - done, address + done)
      need(got > 0)
      done += got
    }
    return bytes
  }

  fields(address: number, count: number): Fields {
    return new Fields(this.read(address, count))
  }

  /** `count` bytes that are followed by their checksum. */
  checked(address: number, count: number): Fields {
    const whole = this.fields(address, count + 4)
    const bytes = whole.take(count)
    need(checksumOf(bytes) === whole.number(4))
    return new Fields(bytes)
  }
}

/** Bob Jenkins's lookup3 with a seed of zero, which HDF5 uses for its metadata. */
export function checksumOf(bytes: Uint8Array): number {
  const words = new Int32Array(3 * Math.ceil(bytes.length / 12))
  new Uint8Array(words.buffer).set(bytes)
  let a = (0xdeadbeef + bytes.length) | 0
  let b = a
  let c = a
  for (let at = 0; at < words.length; at += 3) {
    if (at > 0) {
      a = (a - c) ^ ((c << 4) | (c >>> 28))
      c = (c + b) | 0
      b = (b - a) ^ ((a << 6) | (a >>> 26))
      a = (a + c) | 0
      c = (c - b) ^ ((b << 8) | (b >>> 24))
      b = (b + a) | 0
      a = (a - c) ^ ((c << 16) | (c >>> 16))
      c = (c + b) | 0
      b = (b - a) ^ ((a << 19) | (a >>> 13))
      a = (a + c) | 0
      c = (c - b) ^ ((b << 4) | (b >>> 28))
      b = (b + a) | 0
    }
    a = (a + words[at]) | 0
    b = (b + words[at + 1]) | 0
    c = (c + words[at + 2]) | 0
  }
  if (words.length === 0) return c >>> 0
  c = folded(c, b, 14)
  a = folded(a, c, 11)
  b = folded(b, a, 25)
  c = folded(c, b, 16)
  a = folded(a, c, 4)
  b = folded(b, a, 14)
  return folded(c, b, 24) >>> 0
}

function folded(word: number, other: number, bits: number): number {
  return ((word ^ other) - ((other << bits) | (other >>> (32 - bits)))) | 0
}
