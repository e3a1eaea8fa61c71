import { peakOf } from '../../../shared/dsp/sample-blocks'

/** Fills `into` with `count` samples, full scale being ±1. */
export type DecodeSamples = (bytes: DataView, into: Float32Array, count: number) => void

export const FORMAT_TAG = { pcm: 1, float: 3, aLaw: 6, muLaw: 7, extensible: 0xfffe } as const

/** By format tag and container bits. Fewer valid bits sit at the container's top, so they need no decoder of their own. */
const DECODERS: Readonly<Record<string, DecodeSamples>> = {
  [`${FORMAT_TAG.pcm}/8`]: byteDecoder((byte) => (byte - 128) / 128),
  [`${FORMAT_TAG.pcm}/16`]: (bytes, into, count) => {
    for (let i = 0; i < count; i++) into[i] = bytes.getInt16(2 * i, true) * 2 ** -15
  },
  [`${FORMAT_TAG.pcm}/24`]: (bytes, into, count) => {
    for (let i = 0; i < count; i++)
      into[i] = ((bytes.getInt8(3 * i + 2) << 16) | bytes.getUint16(3 * i, true)) * 2 ** -23
  },
  [`${FORMAT_TAG.pcm}/32`]: (bytes, into, count) => {
    for (let i = 0; i < count; i++) into[i] = bytes.getInt32(4 * i, true) * 2 ** -31
  },
  [`${FORMAT_TAG.float}/32`]: (bytes, into, count) => {
    for (let i = 0; i < count; i++) into[i] = bytes.getFloat32(4 * i, true)
  },
  [`${FORMAT_TAG.float}/64`]: (bytes, into, count) => {
    for (let i = 0; i < count; i++) into[i] = bytes.getFloat64(8 * i, true)
  },
  [`${FORMAT_TAG.aLaw}/8`]: byteDecoder(expandALaw),
  [`${FORMAT_TAG.muLaw}/8`]: byteDecoder(expandMuLaw),
}

export function decoderOf(formatTag: number, sampleBytes: number): DecodeSamples | undefined {
  return DECODERS[`${formatTag}/${8 * sampleBytes}`]
}

function byteDecoder(expand: (byte: number) => number): DecodeSamples {
  return (bytes, into, count) => {
    for (let i = 0; i < count; i++) into[i] = expand(bytes.getUint8(i))
  }
}

/** G.711 A-law. */
function expandALaw(byte: number): number {
  const code = byte ^ 0x55
  const segment = (code >> 4) & 7
  const step = ((code & 15) << 4) + 8
  const magnitude = segment === 0 ? step : (step + 256) << (segment - 1)
  return (code & 0x80 ? magnitude : -magnitude) / 32768
}

/** G.711 µ-law. */
function expandMuLaw(byte: number): number {
  const code = ~byte
  const biased = (((code & 15) << 3) + 132) << ((code >> 4) & 7)
  return (code & 0x80 ? 132 - biased : biased - 132) / 32768
}

/** The index of the first NaN or infinity, or −1. */
export function firstNonFinite(samples: Float32Array, count: number): number {
  return Number.isFinite(peakOf(samples, count))
    ? -1
    : samples.findIndex((sample) => !Number.isFinite(sample))
}

/** Rounds without dither. Samples must lie within ±1; +1 itself becomes the largest code. */
export function encodeIntegers(samples: Float32Array, count: number, bits: 16 | 24, into: DataView): void {
  const scale = 2 ** (bits - 1)
  const sampleBytes = bits / 8
  for (let i = 0; i < count; i++) {
    const code = Math.min(scale - 1, Math.round(samples[i] * scale))
    into.setUint16(sampleBytes * i, code & 0xffff, true)
    if (bits === 24) into.setInt8(3 * i + 2, code >> 16)
  }
}
