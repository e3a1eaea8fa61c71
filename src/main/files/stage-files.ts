/** A stage never touches a file. Here a parameter that names one becomes data, which the project then holds. */
import { EQ_MOST } from '../../shared/dsp/headphone-eq'
import { WrongCall } from '../../shared/refusal'
import { idleWarning } from '../../shared/stages/stack/idle'
import { isRecord } from '../../shared/stages/stack/schema-problem'
import type { Stage, StageType } from '../../shared/stages/stack/stage-list'
import { checkStage, splitStage } from '../../shared/stages/stack/stage-text'
import { readEqFile } from './eq/eq-file'
import type { BeforeReading } from './eq/eq-text'
import { expandHome } from './home-path'
import { readElevationTable } from './learned-file'

export interface StageFile {
  /** The parameter that takes a path. `stage-text.ts` keeps the commas in `file` and `model`. */
  readonly key: 'file' | 'model'
  /** For the window's dialog. */
  readonly title: string
  readonly filter: { name: string; extensions: string[] }
  /** For `--help` and the library's types. */
  readonly help: string
  /** The parameters that stand for the file. */
  read(path: string, beforeReading?: BeforeReading): object | Promise<object>
}

export const EQ_FILE = {
  key: 'file',
  title: 'Open headphone EQ',
  filter: { name: 'EQs and headphone measurements', extensions: ['txt', 'csv', 'wav', 'sofa'] },
  help: `An EQ's text, with up to ${EQ_MOST.filters} filters for each ear, its WAV impulse response, or a SOFA measurement`,
  read: async (path: string, beforeReading?: BeforeReading): Promise<object> => ({
    eq: await readEqFile(path, beforeReading),
  }),
} satisfies StageFile

export const STAGE_FILES: { [Type in StageType]?: StageFile } = {
  elevation: {
    key: 'model',
    title: 'Open learned rules',
    filter: { name: 'Files from auricle learn', extensions: ['json'] },
    help: 'Rules from auricle learn, in place of the bundled ones from CIPIC',
    read: (path: string): object => ({ model: readElevationTable(path) }),
  },
  headphones: EQ_FILE,
}

const modelPaths = new WeakMap<object, string>()

function modelOf(stage: Stage): object | undefined {
  return 'model' in stage && isRecord(stage.model) ? stage.model : undefined
}

/** The file from which this process read the stage's model, if it did. */
export function modelPathOf(stage: Stage): string | undefined {
  const model = modelOf(stage)
  return model && modelPaths.get(model)
}

export async function withStageFile(
  stage: Stage,
  path: string,
  beforeReading?: BeforeReading,
): Promise<Stage> {
  const loaded = checkStage({ ...stage, ...(await STAGE_FILES[stage.type]?.read(path, beforeReading)) })
  const model = modelOf(loaded)
  if (model) modelPaths.set(model, path)
  return loaded
}

function planStage(text: string): { stage: Stage; path?: string } {
  const input = splitStage(text)
  if (!isRecord(input)) return { stage: checkStage(input) }
  const key = STAGE_FILES[input.type as StageType]?.key
  const path = key && input[key]
  if (input.type === 'headphones' && input.eq === undefined && typeof path !== 'string')
    throw new WrongCall('The headphones stage needs an EQ file; write headphones:file=PATH.')
  if (!key || typeof path !== 'string') return { stage: checkStage(input) }
  if (path === '') throw new WrongCall(`In the ${String(input.type)} stage, ${key} needs a path.`)
  return {
    stage: checkStage(Object.fromEntries(Object.entries(input).filter(([name]) => name !== key))),
    path: expandHome(path),
  }
}

/** The files that the stages of `--stage` read. */
export function stagePathsOf(texts: readonly string[]): string[] {
  return texts.flatMap((text) => planStage(text).path ?? [])
}

/** A warning for each of them that changes nothing. It reads no file. */
export function idleStageWarnings(texts: readonly string[]): string[] {
  return texts.flatMap((text) => idleWarning(planStage(text).stage) ?? [])
}

/** The stages of `--stage`. A wrong call is found before any file is read. */
export async function loadStages(texts: readonly string[], beforeReading?: BeforeReading): Promise<Stage[]> {
  const stages: Stage[] = []
  for (const { stage, path } of texts.map(planStage))
    stages.push(path === undefined ? stage : await withStageFile(stage, path, beforeReading))
  return stages
}
