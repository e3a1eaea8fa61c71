import { z } from 'zod'
import { setFileSchema } from '../hrtf/reading'
import { ringSchema } from '../render/renderers/array/ring-schema'
import { formatSettingsSchema } from '../render/renderers/scene/settings'
import { withoutEnhancement } from '../stages/stack/stack'
import { roomSchema } from '../render/room/settings'
import { defaultStage, type Stage, stageSchema } from '../stages/stack/stage-list'

export const MOST_TRIALS = 2000
export const MOST_CONDITIONS = 16
export const LONGEST_STIMULUS_SECONDS = 20

const name = z.string().trim().min(1).max(120)
const path = z.string().min(1)
const seconds = z.number().min(0.05).max(LONGEST_STIMULUS_SECONDS)

export const positionSchema = z.strictObject({
  azimuthDeg: z.number().min(-360).max(360),
  elevationDeg: z.number().min(-90).max(90),
})

export const testSourceSchema = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('bundled') }),
  setFileSchema.extend({ path }),
])

const rendererSchema = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('direct') }),
  z.strictObject({ kind: z.literal('format'), settings: formatSettingsSchema }),
  z.strictObject({ kind: z.literal('room'), room: roomSchema }),
  z.strictObject({ kind: z.literal('array'), ring: ringSchema }),
  /** The response at ear height, moved to the target's height by the `elevation` stage. */
  z.strictObject({ kind: z.literal('elevation'), scale: z.enum(['f-ratio', 'erb', 'mel']) }),
])

export const conditionSchema = z.strictObject({
  name,
  /** Null is the project's source. */
  source: testSourceSchema.nullable().default(null),
  /** How much of the project's stack applies. `unenhanced` leaves out its enhance stages. */
  base: z.enum(['present', 'unenhanced', 'none']).default('unenhanced'),
  /** Applied after the base. */
  stages: z.array(stageSchema).max(16).default([]),
  renderer: rendererSchema.default({ kind: 'direct' }),
  /** Set where this is one step in a series of cue gains, among which the advice chooses. */
  cueGainDb: z.number().optional(),
})

const sound = {
  name,
  /** For a recording, the most that is played. */
  seconds,
  /** Before the sound. */
  silenceSeconds: z.number().min(0).max(5).default(0),
  bandHz: z
    .tuple([z.number().min(10), z.number().max(24_000)])
    .refine(([low, high]) => low < high, 'the band must run from low to high')
    .nullable()
    .default(null),
  /** Full amplitude modulation. 0 is none. */
  modulationHz: z.number().min(0).max(200).default(0),
}

export const stimulusSchema = z.discriminatedUnion('kind', [
  /** White and Gaussian, fresh on each trial. `decaySeconds` makes it a blast. */
  z.strictObject({ kind: z.literal('noise'), ...sound, decaySeconds: seconds.optional() }),
  z.strictObject({
    kind: z.literal('clip'),
    ...sound,
    clip: z.enum(['cello', 'cymbals', 'flute', 'piano', 'speech']),
  }),
  z.strictObject({ kind: z.literal('file'), ...sound, path }),
  /** The project's programme through its own loudspeakers, whatever the trial's position. */
  z.strictObject({ kind: z.literal('programme'), name, seconds, startSeconds: z.number().min(0).default(0) }),
])

export const answerKindSchema = z.discriminatedUnion('kind', [
  /** One of the protocol's positions. */
  z.strictObject({ kind: z.literal('choice') }),
  /** A height straight ahead, from −90° to 90°. */
  z.strictObject({ kind: z.literal('elevation') }),
  z.strictObject({ kind: z.literal('pointing') }),
  /** A whole number from `lowest` up, with a label for each. `tellsTarget` where the question is about the intended direction. */
  z.strictObject({
    kind: z.literal('rating'),
    lowest: z.int(),
    labels: z.array(name).min(2).max(11),
    tellsTarget: z.boolean(),
    /** Each trial plays the first condition and then its own, which is graded against it. */
    afterReference: z.boolean().optional(),
  }),
  /** A is the first condition and B the second. */
  z.strictObject({ kind: z.literal('abx') }),
])

export const SCORINGS = [
  'loudspeakers',
  'grades',
  'elevation',
  'pointing',
  'azimuths',
  'externalization',
  'abx',
] as const

export const protocolSchema = z.strictObject({
  id: name,
  title: name,
  summary: z.string().max(500),
  /** The paper that it follows, or empty. */
  credit: z.string().max(200),
  /** Asked on each trial. */
  question: z.string().max(200),
  conditions: z.array(conditionSchema).min(1).max(MOST_CONDITIONS),
  stimuli: z.array(stimulusSchema).min(1).max(8),
  positions: z.array(positionSchema).min(1).max(100),
  /** Trials for each condition, stimulus and position. In ABX, for each stimulus and position. */
  repeats: z.int().min(1).max(200),
  /** `blocks` keeps a condition's trials together, and shuffles the blocks and within them. */
  order: z.enum(['shuffled', 'blocks']),
  /** Null is no limit. */
  mostReplays: z.int().min(0).max(100).nullable(),
  /** Each trial's level is drawn evenly from this far either side of the matched level. */
  roveDb: z.number().min(0).max(6),
  /**
   * What is matched in loudness where the listener locates: every position of every condition, or only the conditions,
   * as in the papers, which leaves level as a cue to position. Protocols stored without this key did the latter.
   */
  levels: z.enum(['positions', 'conditions']).default('conditions'),
  /** Whether every condition ends in the same diffuse-field and bass stages, so that tone does not name it. */
  equalised: z.boolean().default(false),
  practiceTrials: z.int().min(0).max(20).default(3),
  answer: answerKindSchema,
  scoring: z.enum(SCORINGS),
})

export type TestSource = z.output<typeof testSourceSchema>
export type Condition = z.output<typeof conditionSchema>
export type ConditionInput = z.input<typeof conditionSchema>
export type Stimulus = z.output<typeof stimulusSchema>
export type AnswerKind = z.output<typeof answerKindSchema>
export type Protocol = z.output<typeof protocolSchema>

/** A new protocol, which matches every position unless it says otherwise. */
export function defineProtocol(protocol: z.input<typeof protocolSchema>): Protocol {
  return protocolSchema.parse({ ...protocol, levels: protocol.levels ?? 'positions' })
}

/** Whether the answer is a direction. Only then is `levels` a choice: ratings and ABX always match every position. */
export function isLocalization({ answer }: Pick<Protocol, 'answer'>): boolean {
  return answer.kind !== 'rating' && answer.kind !== 'abx'
}

/** What the test's sounds are matched by. */
export function levelsOf(protocol: Pick<Protocol, 'answer' | 'levels'>): Protocol['levels'] {
  return isLocalization(protocol) ? protocol.levels : 'positions'
}

/** For either system's paths, since a project travels. */
export function withoutFolder(path: string): string {
  return path.replace(/^.*[\\/]/, '')
}

export function sourceName(source: TestSource): string {
  return source.kind === 'bundled' ? 'MIT KEMAR' : withoutFolder(source.path)
}

const EQUALISERS = ['diffuse-field', 'bass'] as const

/**
 * The stages that a condition is heard through, given the project's stack and the condition's protocol. The equalisers
 * replace the condition's own and come last, where they also take out what other stages do to all directions alike.
 */
export function stackOf(
  { base, stages }: Condition,
  projectStack: readonly Stage[],
  { equalised }: Pick<Protocol, 'equalised'> = { equalised: false },
): Stage[] {
  const kept = { present: projectStack, unenhanced: withoutEnhancement(projectStack), none: [] }
  const stack = [...kept[base], ...stages]
  if (!equalised) return stack
  const others = stack.filter(({ type }) => !EQUALISERS.some((equaliser) => equaliser === type))
  return [...others, ...EQUALISERS.map(defaultStage)]
}
