import { z } from 'zod'
import { runSchemaWith } from '../listening/run'
import { Refusal, WrongCall } from '../refusal'
import { loudspeakerSetupSchema } from '../render/loudspeaker-setup'
import { checkRing } from '../render/renderers/array/ring'
import { describeProblem, isRecord } from '../stages/stack/schema-problem'
import { type Stage, stageSchema } from '../stages/stack/stage-list'
import { checkStage } from '../stages/stack/stage-text'
import { withChannelMap } from './channel-maps'
import { type SwitchedEq, switchedEqSchema } from './heard-eq'
import { monitorSchema, type MonitorSettings } from './monitor'
import {
  loopRegionSchema,
  type Project,
  PROJECT_FORMAT,
  PROJECT_VERSION,
  projectSchema,
  snapshotsSchema,
} from './project'

/** A run's stack names stages of `testedStages` by their place, so that a fit is stored once however often it is tested. */
const version2 = projectSchema.extend({
  testedStages: z.array(stageSchema).default([]),
  listening: z.array(runSchemaWith(z.union([z.int().nonnegative(), stageSchema]))).default([]),
})

/** It also held the machine's settings, and one channel order for every programme. */
const version1 = projectSchema
  .omit({ loop: true, channelMaps: true, lastExport: true, leftTests: true })
  .extend({
    version: z.literal(1),
    snapshots: snapshotsSchema.omit({ sources: true }).default({}),
    loudspeakers: loudspeakerSetupSchema.prefault({}),
    monitor: monitorSchema
      .extend({ loop: z.boolean(), loopRegion: loopRegionSchema, headphoneEq: switchedEqSchema })
      .partial()
      .default({}),
  })

/** Add a schema, a migration and a fixture whenever `PROJECT_VERSION` rises. */
export const storedProjectSchema = z.discriminatedUnion('version', [version1, version2])

export type StoredProject = z.output<typeof version2>

export interface OpenedProject {
  readonly project: Project
  /** What a version 1 project held of the machine that saved it. */
  readonly machine?: Partial<MonitorSettings> & { headphoneEq?: SwitchedEq }
}

function fromVersion1({
  monitor,
  loudspeakers,
  ...rest
}: z.output<typeof version1>): [StoredProject, OpenedProject['machine']] {
  const { loop = true, loopRegion = null, ...machine } = monitor
  const { map, ...places } = loudspeakers
  const stored = {
    ...rest,
    version: PROJECT_VERSION,
    loudspeakers: places,
    channelMaps: withChannelMap([], rest.programme, map),
    loop: { enabled: loop, region: loopRegion },
    lastExport: null,
    testedStages: [],
    leftTests: [],
  } satisfies StoredProject
  return [stored, machine]
}

/** Equal stages of any runs become one entry. */
export function toStored({ listening, ...design }: Project): StoredProject {
  const testedStages: Stage[] = []
  const places = new Map<Stage | string, number>()
  function placeOf(stage: Stage): number {
    const known = places.get(stage)
    if (known !== undefined) return known
    const text = JSON.stringify(stage)
    const place = places.get(text) ?? testedStages.push(stage) - 1
    places.set(text, place).set(stage, place)
    return place
  }
  const runs = listening.map((run) => ({ ...run, stack: run.stack.map(placeOf) }))
  return { ...design, testedStages, listening: runs }
}

function fromStored({ testedStages, listening, ...design }: StoredProject, name: string): Project {
  function stageOf(entry: number | Stage): Stage {
    const stage = typeof entry === 'number' ? testedStages.at(entry) : entry
    if (!stage)
      throw new Refusal(`${name} is damaged: a listening run names a stage that the file does not hold.`)
    return stage
  }
  return { ...design, listening: listening.map((run) => ({ ...run, stack: run.stack.map(stageOf) })) }
}

/** What would be a wrong call on the command line is a refusal in a file. */
function problemIn(part: string, check: () => unknown): string | undefined {
  try {
    check()
    return undefined
  } catch (error) {
    if (!(error instanceof WrongCall)) throw error
    return `${part} cannot be used: ${error.message[0].toLowerCase()}${error.message.slice(1)}`
  }
}

/** Turns the parsed JSON of a project of any known version into today's project. `name` and `lineOf` are for refusals. */
export function migrateProject(
  json: unknown,
  name: string,
  lineOf?: (issue: z.core.$ZodIssue) => number,
): OpenedProject {
  if (!isRecord(json) || json.format !== PROJECT_FORMAT)
    throw new Refusal(`${name} is not an Auricle project.`)
  const { version, stack } = json
  if (typeof version !== 'number' || !Number.isInteger(version) || version < 1)
    throw new Refusal(`${name} is damaged: its version must be a whole number from 1 up.`)
  if (version > PROJECT_VERSION)
    throw new Refusal(
      `${name} was saved by a newer Auricle (project version ${version}; this one reads up to ${PROJECT_VERSION}), so update Auricle to open it.`,
    )

  const { data, error } = storedProjectSchema.safeParse(json)
  const stageProblem = (Array.isArray(stack) ? stack : [])
    .map((stage, index) => problemIn(`Stage ${index + 1} of ${name}`, () => checkStage(stage)))
    .find(Boolean)
  if (!data) {
    // The stack's faults are reported before any other.
    const issue = error.issues.find(({ path }) => path[0] === 'stack') ?? error.issues[0]
    const problem =
      stageProblem?.replace(/\.$/, '') ?? `${name} cannot be used: ${describeProblem(issue, json)}`
    throw new Refusal(`${problem}${lineOf ? ` (line ${lineOf(issue)})` : ''}.`)
  }
  const problem =
    stageProblem ?? problemIn(`The microphone ring of ${name}`, () => checkRing(data.array.ring))
  if (problem) throw new Refusal(problem)
  if (data.version === PROJECT_VERSION) return { project: fromStored(data, name) }
  const [stored, machine] = fromVersion1(data)
  // There and back, so that the runs share their equal stages in memory too.
  return { project: fromStored(toStored(fromStored(stored, name)), name), machine }
}
