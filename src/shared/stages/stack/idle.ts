import { BAND_NUMBERS, BAND_SIDES } from '../bands'
import { changesSound } from '../design/eq-filters'
import type { Stage } from './stage-list'

/** Why these settings leave every set as it is, and what would change it. False if they do not. */
function reasonOf(stage: Stage): string | false {
  switch (stage.type) {
    case 'elevation':
      return stage.shiftDeg === 0 && 'shiftDeg is 0; write, say, elevation:shiftDeg=-15'
    case 'ear-size':
      return stage.frequencyScale === 1 && 'frequencyScale is 1; write, say, ear-size:frequencyScale=1.1'
    case 'head-size':
      return (
        stage.itdScale === 1 &&
        stage.circumferenceCm === undefined &&
        'itdScale is 1; write, say, head-size:circumferenceCm=58'
      )
    case 'eq':
      return !stage.filters.some(changesSound) && 'it has no filter that boosts or cuts'
    case 'cues': {
      const { gainDb, leftGainDb = gainDb, rightGainDb = gainDb, front, above, behind } = stage
      return (!(leftGainDb || rightGainDb) || !(front || above || behind)) && 'its gains are 0'
    }
    case 'bands':
      return (
        BAND_SIDES.every((side) => BAND_NUMBERS.every((n) => stage[`${side}${n}`] === 0)) && 'its gains are 0'
      )
    case 'contrast':
      return stage.exponent === 0 ? 'exponent is 0' : stage.limitDb === 0 && 'limitDb is 0'
    case 'diffuse-field':
      return stage.limitDb === 0 && 'limitDb is 0'
    default:
      return false
  }
}

/** For a stage that was typed. The window needs none, since its sliders show where they stand. */
export function idleWarning(stage: Stage): string | null {
  const reason = stage.enabled && reasonOf(stage)
  return reason ? `The ${stage.type} stage changes nothing, because ${reason}.` : null
}
