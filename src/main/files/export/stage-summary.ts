import { createHash } from 'node:crypto'
import { describeFit } from '../../../shared/stages/fit'
import { actingOrder } from '../../../shared/stages/stack/order'
import type { Stage } from '../../../shared/stages/stack/stage-list'
import { formatStage } from '../../../shared/stages/stack/stage-text'
import { modelPathOf } from '../stage-files'

/** A full stack stays far below the 300 kB of text at which libmysofa refuses a file. */
const LONGEST_VALUE_CHARACTERS = 2000

function shortened(value: unknown): unknown {
  const json = JSON.stringify(value ?? null)
  if (json.length <= LONGEST_VALUE_CHARACTERS) return value
  return `(${json.length} characters, SHA-256 ${createHash('sha256').update(json).digest('hex').slice(0, 16)})`
}

/** A record of a stage, in which a long table stands as its size and hash. It holds no path. */
export function summariseStage(stage: Stage): string {
  if (stage.type === 'fit')
    return `fit (${describeFit(stage).toLowerCase()}${stage.headphoneCorrection?.enabled ? ', with headphone correction' : ''})`
  const text = formatStage(stage)
  if (!text.startsWith('{')) return text
  const settings = Object.entries(JSON.parse(text) as Record<string, unknown>)
  return JSON.stringify(Object.fromEntries(settings.map(([key, value]) => [key, shortened(value)])))
}

/** The steps that a set's `History` records for a stack, in the order in which they act. */
export function historyStepsOf(stack: readonly Stage[]): string[] {
  return actingOrder(stack).flatMap((place) =>
    stack[place].enabled ? `stage ${summariseStage(stack[place])}` : [],
  )
}

/** Text for `--stage`, which names the model's file if it came from one. Otherwise what `format` makes of it. */
export function stageAsGiven(stage: Stage, format = summariseStage): string {
  const model = modelPathOf(stage)
  return model === undefined ? format(stage) : formatStage({ ...stage, model } as unknown as Stage)
}
