import { z } from 'zod'
import type { HeadphoneEq } from '../dsp/headphone-eq'
import { describeRoom } from '../render/room/settings'
import { type Stage, stageSchema } from '../stages/stack/stage-list'
import {
  type Condition,
  isLocalization,
  levelsOf,
  positionSchema,
  type Protocol,
  protocolSchema,
  sourceName,
  stackOf,
  testSourceSchema,
} from './protocol'
import { stageInWords } from './stage-words'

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

/** A `source` has its EQ baked in. The checksum is of the filters, so it tells an edited EQ from its namesake. */
const playedEqSchema = z.discriminatedUnion('from', [
  z.strictObject({ from: z.enum(['none', 'source']) }),
  z.strictObject({
    from: z.enum(['stack', 'monitor']),
    name: z.string().max(300),
    checksum: z.string().regex(/^[0-9a-f]{8}$/),
  }),
])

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
  /** Absent where it was not recorded, which does not mean that none was heard. */
  headphoneEq: playedEqSchema.optional(),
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
export type PlayedEq = z.output<typeof playedEqSchema>

/** What a run's conditions are played with. A room belongs to a condition, and the project's is never heard. */
export type PlayedWith = Pick<Run, 'source' | 'stack' | 'headphoneEq'>

/** 32-bit FNV-1a of the value's JSON. It tells settings apart, and is no defence against forgery. */
export function checksumOf(value: unknown): string {
  const text = JSON.stringify(value)
  let hash = 0x811c9dc5
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193)
  return (hash >>> 0).toString(16).padStart(8, '0')
}

/** The fields of a run that begins now. The second argument is what `heardEqOf` gives. */
export function playedWith(
  { source, stack }: Pick<Run, 'source' | 'stack'>,
  { from, eq }: { from: 'source' | 'stack' | 'monitor'; eq: HeadphoneEq | null },
): Required<PlayedWith> {
  if (from === 'source') return { source, stack, headphoneEq: { from } }
  const headphoneEq: PlayedEq = eq
    ? { from, name: eq.name, checksum: checksumOf(eq.channels) }
    : { from: 'none' }
  return { source, stack, headphoneEq }
}

/** The stages that shape a condition. A `headphones` stage acts after them, as the headphone EQ. */
export function stagesPlayed(
  condition: Condition,
  stack: readonly Stage[],
  protocol?: Pick<Protocol, 'equalised'>,
): Stage[] {
  const base = stack.filter(({ type }) => type !== 'headphones')
  return stackOf(condition, base, protocol).filter(({ enabled }) => enabled)
}

export interface PlayedWords {
  readonly source: string
  readonly stack: string
  readonly renderer: string
  readonly room: string
  readonly headphoneEq: string
  /** All of them on one line. */
  readonly summary: string
}

function rendererInWords({ renderer }: Condition): string {
  if (renderer.kind === 'array') return `ring of ${renderer.ring.microphones} microphones`
  if (renderer.kind === 'elevation') return `moved from ear height in ${renderer.scale} bands`
  return renderer.kind === 'format' ? `${renderer.settings.channels}-channel format` : 'direct'
}

function eqInWords(condition: Condition, { source, stack, headphoneEq }: PlayedWith): string {
  if (!headphoneEq) {
    const staged = stack.find((stage) => stage.type === 'headphones' && stage.enabled && stage.eq)
    return staged?.type === 'headphones' && staged.eq ? staged.eq.name : 'not recorded'
  }
  if ('name' in headphoneEq) return headphoneEq.name
  if (headphoneEq.from === 'none') return 'none'
  const [own, projects] = [condition.source ?? source, source].map((set) => set.kind === 'file' && set.sha256)
  return own === projects ? 'baked into the source' : 'none added'
}

/** What a condition plays, in words that name no folder. Without the `protocol`, its equalisers are left out. */
export function describePlayed(
  condition: Condition,
  played: PlayedWith & { protocol?: Pick<Protocol, 'equalised'> },
): PlayedWords {
  const stages = stagesPlayed(condition, played.stack, played.protocol).map(stageInWords)
  const source = sourceName(condition.source ?? played.source)
  const renderer = rendererInWords(condition)
  const room = condition.renderer.kind === 'room' ? describeRoom(condition.renderer.room) : 'none'
  const headphoneEq = eqInWords(condition, played)
  const summary = [
    source,
    stages.join(' + ') || 'no stages',
    ...(renderer === 'direct' ? [] : [renderer]),
    room === 'none' ? 'no room' : `room: ${room}`,
    headphoneEq === 'none' ? 'no headphone EQ' : `headphone EQ: ${headphoneEq}`,
  ].join(' · ')
  return { source, stack: stages.join(' + ') || 'none', renderer, room, headphoneEq, summary }
}

/** What a protocol does to keep level and tone from naming a position or a condition. */
export function describeMatching(protocol: Protocol): string {
  const levels =
    levelsOf(protocol) === 'conditions'
      ? 'Loudness was matched between conditions only, so level was a cue to position.'
      : `Loudness was matched for every ${isLocalization(protocol) ? 'position and ' : ''}condition.`
  return protocol.equalised ? `${levels} All conditions were equalised alike.` : levels
}
