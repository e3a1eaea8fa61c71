import { z } from 'zod'
import { MOST_STAGES } from '../project/project'
import { stageSchema } from '../stages/stack/stage-list'

const index = z.int().nonnegative()
export const LONGEST_PRESET_NAME = 60
const name = z.string().trim().min(1).max(LONGEST_PRESET_NAME)

/** A stack that the user has named. It belongs to the machine, so every project can use it. */
export const presetSchema = z.object({ name, stack: z.array(stageSchema).max(MOST_STAGES) })

export interface PresetView {
  name: string
  /** The titles of its stages. */
  stages: string[]
}

export const stackIntentSchemas = {
  /** Puts the stage where it works. */
  addStage: z.object({ stage: stageSchema }),
  /** Edits in a row with the same `gesture`, such as the steps of one drag, are undone together. */
  replaceStage: z.object({ index, stage: stageSchema, gesture: z.string().max(100).optional() }),
  /** Asks for the file that a stage takes, and copies its content into the stage. */
  loadStageFile: z.object({ index }),
  /** One edit, in which each stage takes the place of the first of its type, or is added. */
  applyStages: z.object({ stages: z.array(stageSchema).max(16) }),
  /** The copy follows the stage. */
  duplicateStage: z.object({ index }),
  bypassStages: z.object({ indices: z.array(index).max(MOST_STAGES) }),
  removeStage: z.object({ index }),
  moveStage: z.object({ from: index, to: index }),
  /** Takes the place of a preset of that name. */
  savePreset: z.object({ name }),
  /** Makes the preset the stack, as an edit. */
  applyPreset: z.object({ name }),
  removePreset: z.object({ name }),
} as const
