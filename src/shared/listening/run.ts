import { z } from 'zod'
import { stageSchema } from '../stages/stack/stage-list'
import { positionSchema, type Protocol, protocolSchema, testSourceSchema } from './protocol'

const index = z.int().nonnegative()

export const trialSchema = z.strictObject({
  /** Index into the protocol's conditions. In ABX it is X: 0 for A and 1 for B. */
  condition: index,
  /** Index into the protocol's stimuli. */
  stimulus: index,
  target: positionSchema,
  roveDb: z.number(),
  noiseSeed: index,
})

export const responseSchema = z.discriminatedUnion('kind', [
  /** For the answer kinds `choice`, `elevation` and `pointing`. */
  z.strictObject({ kind: z.literal('direction'), direction: positionSchema }),
  z.strictObject({ kind: z.literal('rating'), rating: z.int() }),
  z.strictObject({ kind: z.literal('abx'), choice: z.enum(['A', 'B']) }),
])

export const answerSchema = z.strictObject({
  trial: trialSchema,
  response: responseSchema,
  /** From the first onset of the sound, without pauses. */
  responseSeconds: z.number().nonnegative(),
  /** Plays after the first. In ABX, the first of each of A, B and X is not counted. */
  replays: index,
})

const runFields = {
  id: z.string().min(1).max(64),
  protocol: protocolSchema,
  listener: z.string().max(120),
  seed: index,
  /** One for each time that more trials were added. */
  laterSeeds: z.array(index).default([]),
  /** ISO 8601. */
  date: z.string().max(40),
  /** The project's, as tested. So is the run's stack. */
  source: testSourceSchema,
  /** Each condition's headline in the quality readout. Null where it was not graded. */
  gradesOdg: z.array(z.number().nullable()),
  /** In the order heard, without practice. */
  answers: z.array(answerSchema),
}

/** A run whose stack has entries of this kind. */
export function runSchemaWith<Entry extends z.ZodType>(
  entry: Entry,
): z.ZodObject<typeof runFields & { stack: z.ZodArray<Entry> }, z.core.$strict> {
  return z.strictObject({ ...runFields, stack: z.array(entry) }).refine((run) => {
    const { protocol, answers } = run as { protocol: Protocol; answers: Answer[] }
    return answers.every(
      ({ trial }) => trial.condition < protocol.conditions.length && trial.stimulus < protocol.stimuli.length,
    )
  }, 'an answer names a condition or stimulus that the test does not have')
}

export const runSchema = runSchemaWith(stageSchema)

export type Trial = z.output<typeof trialSchema>
export type Response = z.output<typeof responseSchema>
export type Answer = z.output<typeof answerSchema>
export type Run = z.output<typeof runSchema>
