import { ElevationRule } from '../../src/shared/models/elevation-rule'
import { bandsInsight, BUNDLED_ELEVATION } from '../../src/shared/stages/elevation'
import type { Insight } from '../../src/shared/stages/stack/insight'

export default function (): Insight {
  const insight = bandsInsight(BUNDLED_ELEVATION, new ElevationRule(BUNDLED_ELEVATION, 'f-ratio', 24))
  return { ...insight, title: "CIPIC's F-ratio and the 24 bands that it places" }
}
