import { listOf } from '../../words'
import {
  defaultStage,
  definitionOf,
  numberSpecsOf,
  type Stage,
  stageSchema,
  type StageType,
} from './stage-list'

export interface StartingPoint {
  readonly complaint: string
  /** Each names only the settings that the complaint is about. */
  readonly stages: readonly ({ type: StageType } & Record<string, unknown>)[]
}

export const STARTING_POINTS: readonly StartingPoint[] = [
  {
    complaint: 'The front sounds behind me',
    stages: [
      { type: 'diffuse-field' },
      { type: 'cues' },
      { type: 'contrast', axis: 'front-back', exponent: 0.2 },
    ],
  },
  {
    complaint: 'Everything sounds too high',
    stages: [{ type: 'diffuse-field' }, { type: 'elevation', shiftDeg: -15 }],
  },
  { complaint: 'The bass is thin', stages: [{ type: 'diffuse-field' }, { type: 'bass', crossoverHz: 300 }] },
  { complaint: 'The image is lopsided', stages: [{ type: 'symmetry' }] },
]

function describeSetting(type: StageType, name: string, value: unknown): string {
  const unit = numberSpecsOf(type)[name]?.unit ?? ''
  return `${String(value).replace(/^-/, '−')}${/^[a-z]/i.test(unit) ? ' ' : ''}${unit}`
}

/** The stages to apply to this stack, whose own keep their tuning, and sentences on what that changes. */
export function startFrom(
  stack: readonly Stage[],
  point: StartingPoint,
): { stages: Stage[]; changes: string } {
  const [added, switchedOn, replaced]: string[][] = [[], [], []]
  const stages = point.stages.map(({ type, ...settings }) => {
    const { title } = definitionOf(type)
    const own = stack.find((stage) => stage.type === type)
    if (!own) added.push(title)
    else if (!own.enabled) switchedOn.push(title)
    for (const [name, value] of Object.entries(own ? settings : {})) {
      const [was, becomes] = [(own as Record<string, unknown>)[name], value].map((each) =>
        describeSetting(type, name, each),
      )
      if (was !== becomes) replaced.push(`${title} from ${was} to ${becomes}`)
    }
    return stageSchema.parse({ ...(own ?? defaultStage(type)), ...settings, enabled: true })
  })
  const sentences = Object.entries({ Adds: added, 'Switches on': switchedOn, Changes: replaced })
    .filter(([, things]) => things.length > 0)
    .map(([verb, things]) => `${verb} ${listOf(things, 'and')}.`)
  return { stages, changes: sentences.join(' ') || 'The stack has all of this already.' }
}
