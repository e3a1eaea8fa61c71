import { type Stage, stageSchema } from './stage-list'

export interface StartingPoint {
  readonly complaint: string
  readonly remedy: string
  readonly stages: readonly Stage[]
}

function stackOf(...stages: object[]): Stage[] {
  return stages.map((stage) => stageSchema.parse(stage))
}

export const STARTING_POINTS: readonly StartingPoint[] = [
  {
    complaint: 'The front sounds behind me',
    remedy: 'Diffuse field, cues and a slight front/back contrast.',
    stages: stackOf({ type: 'diffuse-field' }, { type: 'cues' }, { type: 'contrast', exponent: 0.2 }),
  },
  {
    complaint: 'Everything sounds too high',
    remedy: 'Diffuse field, and elevation 15° down.',
    stages: stackOf({ type: 'diffuse-field' }, { type: 'elevation', shiftDeg: -15 }),
  },
  {
    complaint: 'The bass is thin',
    remedy: 'Diffuse field, and flat bass below 300 Hz.',
    stages: stackOf({ type: 'diffuse-field' }, { type: 'bass', crossoverHz: 300 }),
  },
  {
    complaint: 'The image is lopsided',
    remedy: 'Symmetry, from the mean of both ears.',
    stages: stackOf({ type: 'symmetry' }),
  },
]
