/** Readers check these before they allocate. Audio files have no length limit, because they are streamed. */
export const LIMITS = {
  directions: 100_000,
  responseSeconds: 10,
  decodedResponseBytes: 2 ** 30,
  minSampleRateHz: 8_000,
  maxSampleRateHz: 384_000,
  audioChannels: 64,
  /** Read from a WAV file: an Atmos master has up to this many tracks. */
  wavChannels: 128,
  /** Of an ADM master's XML. It is indexed rather than held, so this only bounds the time that opening takes. */
  admXmlBytes: 32_000_000_000,
  sceneSources: 1024,
  textBytes: 10_000_000,
  /** Just under the longest string that V8 can hold. */
  projectBytes: 500_000_000,
} as const
