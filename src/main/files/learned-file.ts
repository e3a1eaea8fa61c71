import type { ElevationTable } from '../../shared/models/elevation-table'
import type { FitPrior } from '../../shared/models/fit/prior'
import {
  LEARNED_FORMAT,
  LEARNED_VERSION,
  type LearnedModels,
  learnedModelsSchema,
} from '../../shared/models/learned'
import { Refusal } from '../../shared/refusal'
import { readTextFile } from './text/text-file'

/** `subjects` are the names of the files that at least one model used. */
export function formatLearned(subjects: readonly string[], models: LearnedModels): string {
  return `${JSON.stringify({ format: LEARNED_FORMAT, version: LEARNED_VERSION, subjects, ...models }, null, 1)}\n`
}

function jsonOf(text: string): Record<string, unknown> {
  try {
    return Object(JSON.parse(text)) as Record<string, unknown>
  } catch {
    return {}
  }
}

export function readLearned(path: string): LearnedModels {
  const json = jsonOf(readTextFile(path))
  if (json.format !== LEARNED_FORMAT)
    throw new Refusal(`${path} is not a whole file written by "auricle learn".`)
  if (typeof json.version === 'number' && json.version > LEARNED_VERSION)
    throw new Refusal(
      `${path} was learned by a newer Auricle (format ${json.version}); update, or learn it again.`,
    )
  const parsed = learnedModelsSchema.safeParse(json)
  if (parsed.success && json.version === LEARNED_VERSION) return parsed.data
  const place = parsed.error?.issues[0].path.join('.') ?? 'version'
  throw new Refusal(`${path} is damaged at ${place}; run "auricle learn" again.`)
}

export function readElevationTable(path: string): ElevationTable {
  const { elevation } = readLearned(path)
  if (!elevation)
    throw new Refusal(`${path} holds no elevation rules; learn it from sets with several elevations.`)
  return elevation
}

export function readFitPrior(path: string): FitPrior {
  const { fit } = readLearned(path)
  if (!fit) throw new Refusal(`${path} holds no prior for the fit; learn it from sets that cover the sphere.`)
  return fit
}
