import { z } from 'zod'
import { headphoneEqSchema } from '../dsp/headphone-eq'
import { exportChoiceSchema } from '../export/targets'
import { setFileSchema } from '../hrtf/reading'
import { LIMITS } from '../limits'
import { runSchema } from '../listening/run'
import { soundsSchema } from '../listening/test-files'
import { VERSION_NAMES } from '../quality/readout'
import { fieldNameOf } from '../render/ambisonics/field'
import { CHANNEL_ORDER_NAMES } from '../render/channel-orders'
import { isLayout } from '../render/layouts'
import { loudspeakerSetupSchema } from '../render/loudspeaker-setup'
import { formatSettingsSchema } from '../render/renderers/scene/settings'
import { projectRoomSchema } from '../render/room/settings'
import { stageSchema } from '../stages/stack/stage-list'
import { arraySetupSchema, FIRST_ARRAY_SETUP } from './array-setup'
import { liveProgrammeSchema } from './live-input'

export const PROJECT_FORMAT = 'auricle-project'
export const PROJECT_VERSION = 2
export const MOST_STAGES = 64

export const directionSchema = z.strictObject({
  azimuthDeg: z.number().min(-360).max(360),
  elevationDeg: z.number().min(-90).max(90),
})

/** In a file, paths are relative to the project. In memory they are absolute. */
const sourceSchema = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('bundled') }),
  setFileSchema,
])

/** What the user has said that the channels are, in the files' order. */
const statedLayoutSchema = z
  .string()
  .max(400)
  .refine((text) => isLayout(text) || fieldNameOf(text) !== undefined, 'must name a layout, such as 5.1')
const streamSchema = z.int().nonnegative()

/** One of an assumption's alternatives. Null leaves it to the files again. */
export const readingSchema = z.strictObject({
  layout: statedLayoutSchema.nullable().optional(),
  map: z.enum(CHANNEL_ORDER_NAMES).optional(),
  stream: streamSchema.optional(),
})

const programmeSchema = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('built-in'), id: z.string() }),
  z.strictObject({
    kind: z.literal('file'),
    path: z.string().min(1),
    /** Among a container's audio streams. Absent is the one with most channels. */
    stream: streamSchema.optional(),
    layout: statedLayoutSchema.optional(),
  }),
  z.strictObject({
    kind: z.literal('stems'),
    paths: z.array(z.string().min(1)).min(2).max(LIMITS.audioChannels),
    layout: statedLayoutSchema.optional(),
  }),
  liveProgrammeSchema,
])

export const SHORTEST_LOOP_SECONDS = 0.1

export const loopRegionSchema = z
  .strictObject({ startSeconds: z.number().nonnegative(), endSeconds: z.number().positive() })
  .refine(({ startSeconds, endSeconds }) => endSeconds > startSeconds, 'A loop must end after it starts')

export const loopSchema = z.strictObject({
  enabled: z.boolean().default(true),
  /** Of the programme. Null is all of it. */
  region: loopRegionSchema.nullable().default(null),
})

export const SNAPSHOT_SLOTS = ['a', 'b'] as const
export type SnapshotSlot = (typeof SNAPSHOT_SLOTS)[number]

/** Which cells the quality readout grades. Null is the standard choice. */
export const qualitySettingsSchema = z.strictObject({
  version: z.enum(VERSION_NAMES).default('basic'),
  clips: z.array(z.string()).min(1).max(16).nullable().default(null),
  directions: z.array(directionSchema).min(1).max(24).nullable().default(null),
})

export const qualityLimitSchema = z.number().min(-4).max(0.2)

const stackSchema = z.array(stageSchema).max(MOST_STAGES)

/** Two stacks to compare. One that has no source of its own is recalled onto the present source. */
export const snapshotsSchema = z.strictObject({
  a: stackSchema.optional(),
  b: stackSchema.optional(),
  sources: z.strictObject({ a: sourceSchema.optional(), b: sourceSchema.optional() }).optional(),
})

/** A listening test that was left for later: its journal's state. The seed gives the order, so no view may hold one. */
const leftTestSchema = z.strictObject({
  id: z.string().min(1).max(64),
  run: runSchema,
  programme: programmeSchema,
  loudspeakers: loudspeakerSetupSchema,
  quality: qualitySettingsSchema,
  takenBackAt: z.array(z.int().nonnegative()).optional(),
  sounds: soundsSchema,
  /** The one that was heard, for a machine that does not have it. */
  headphoneEq: headphoneEqSchema.nullable().default(null),
})

export const DEMO_PROGRAMME = { kind: 'built-in', id: 'demo' } as const

export const projectSchema = z.strictObject({
  format: z.literal(PROJECT_FORMAT),
  version: z.literal(PROJECT_VERSION),
  source: sourceSchema,
  stack: stackSchema,
  snapshots: snapshotsSchema.default({}),
  programme: programmeSchema.default(DEMO_PROGRAMME),
  loop: loopSchema.prefault({}),
  room: projectRoomSchema.prefault({}),
  quality: qualitySettingsSchema.prefault({}),
  loudspeakers: loudspeakerSetupSchema.omit({ map: true }).prefault({}),
  /** The channel order of each programme for which one was chosen. */
  channelMaps: z
    .array(z.strictObject({ programme: programmeSchema, map: loudspeakerSetupSchema.shape.map }))
    .default([]),
  array: arraySetupSchema.default(FIRST_ARRAY_SETUP),
  /** The multi-channel format of the Lab's scene page. The scene itself is a file of its own. */
  sceneFormat: formatSettingsSchema.prefault({}),
  /** The lowest grade allowed, both in the search for a strength and in a listening test's advice. */
  qualityLimitOdg: qualityLimitSchema.default(-1),
  lastExport: exportChoiceSchema.nullable().default(null),
  /** Finished listening tests, oldest first. */
  listening: z.array(runSchema).default([]),
  leftTests: z.array(leftTestSchema).default([]),
})

export type Project = z.output<typeof projectSchema>
export type ProjectSource = Project['source']
export type ProjectProgramme = Project['programme']
export type QualitySettings = Project['quality']

/** Raw KEMAR is about 19 dB down in the bass and carries an ear canal's resonance, so both are mended first. */
export function newProject(): Project {
  return projectSchema.parse({
    format: PROJECT_FORMAT,
    version: PROJECT_VERSION,
    source: { kind: 'bundled' },
    stack: [{ type: 'diffuse-field' }, { type: 'bass' }, { type: 'cues' }],
  })
}
