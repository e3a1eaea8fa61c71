import type { Protocol } from './protocol'
import { abx } from './protocols/abx'
import { elevation } from './protocols/elevation'
import { fiveGrades } from './protocols/five-grades'
import { fourLoudspeakers } from './protocols/four-loudspeakers'
import { frontOrBack } from './protocols/front-or-back'
import { nineAzimuths } from './protocols/nine-azimuths'
import { outsideTheHead } from './protocols/outside-the-head'
import { pointing } from './protocols/pointing'

export const PROTOCOLS: readonly Protocol[] = [
  fourLoudspeakers,
  frontOrBack,
  fiveGrades,
  elevation,
  pointing,
  nineAzimuths,
  outsideTheHead,
  abx,
]
