/** What a set's file leaves unsaid. A reader judges each from the content, unless the user has chosen. */
import { z } from 'zod'

export const setReadingSchema = z.strictObject({
  /** Of spectra. In the standard sign a delay is exp(−jωt). */
  phaseSign: z.enum(['standard', 'opposite']).optional(),
  /** Of a WAV file's first loudspeakers. */
  speakerOrder: z.enum(['hesuvi', 'pairs', 'pairs-lfe']).optional(),
  /** What a WAV file holds after those. */
  furtherPairs: z.enum(['wides', 'heights', 'none']).optional(),
})

export type Reading = z.output<typeof setReadingSchema>
export type ReadingKey = keyof Reading
export type ReadingValue<Key extends ReadingKey = ReadingKey> = NonNullable<Reading[Key]>

/** A set's file, as a project or a listening test finds and reads it again. */
export const setFileSchema = z.strictObject({
  kind: z.literal('file'),
  path: z.string().min(1),
  sha256: z.string().regex(/^[0-9a-f]{64}$/),
  /** For a source, only what the user chose. For a measured room, also what was judged. */
  reading: setReadingSchema.optional(),
})

export interface Assumption {
  readonly key: ReadingKey
  readonly value: ReadingValue
  /** Those that this file allows, with `value` among them. */
  readonly choices: readonly ReadingValue[]
  /** One sentence, which is also among the set's warnings. */
  readonly text: string
}
