import { CASCADES, cueCurveDb } from '../../src/shared/stages/design/cue-cascades'
import { type Insight, insightFrequenciesHz } from '../../src/shared/stages/stack/insight'
import { defaultStage } from '../../src/shared/stages/stack/stage-list'

const CENTRES = { front: [0, 0], above: [0, 90], behind: [180, 0] }

export default function (): Insight {
  const x = insightFrequenciesHz(44_100).filter((hz) => hz > 900)
  const stage = { ...defaultStage('cues'), gainDb: 10 }
  const curves = CASCADES.map((name) => {
    const [azimuthDeg, elevationDeg] = CENTRES[name]
    return { name, x, y: cueCurveDb(stage, { azimuthDeg, elevationDeg }, 44_100, x) }
  })
  return { title: 'The three cascades at ±10 dB', y: { label: 'Gain', unit: 'dB' }, curves }
}
