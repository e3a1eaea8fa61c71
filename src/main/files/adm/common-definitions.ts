import type { BedChannel } from '../../../shared/render/adm/bed-gains'
import type { Point } from '../../../shared/render/adm/loudspeakers'
import { channelsOfOrder, type Normalization } from '../../../shared/render/ambisonics/harmonics'

/** A channel of the type HOA. */
export interface SceneChannel {
  /** ACN. */
  readonly channel: number
  readonly normalization: Normalization
}

/** ITU-R BS.2094's loudspeaker channels, from AC_00010001 on. */
const LABELS = `M+030 M-030 M+000 LFE M+110 M-110 M+022 M-022 M+180 M+090 M-090 T+000 U+030 U+000
  U-030 U+110 U+180 U-110 U+090 U-090 B+000 B+045 B-045 M+060 M-060 M+135_Diff M-135_Diff M+135
  M-135 U+135 U-135 LFEL LFER U+045 U-045 M+SC M-SC M+045 M-045 UH+180`.split(/\s+/)

const ELEVATIONS_DEG: Readonly<Record<string, number>> = { B: -30, M: 0, U: 30, UH: 45, T: 90 }
const ODD_AZIMUTHS_DEG: Readonly<Partial<Record<string, number>>> = { '022': 22.5, SC: 25 }

/** The beds of Dolby's profile, by what follows RC_ and the side. X is that of the right. */
const DOLBY_PLACES: Readonly<Partial<Record<string, Point>>> = {
  '': [1, 1, 0],
  s: [1, -0.36397, 0],
  ss: [1, 0, 0],
  rs: [1, -1, 0],
  ts: [1, 0, 1],
}

/** Where a label of BS.2051's or Dolby's form stands. */
export function placeOfLabel(label: string): BedChannel['place'] {
  const exactly = (cartesian: boolean, position: Point): BedChannel['place'] => ({
    cartesian,
    position,
    least: position,
    most: position,
  })
  const standard = /(?:^|:)(B|M|UH?|T)([+-])(\d{3}|SC)(?:_Diff)?$/.exec(label)
  if (standard) {
    const [, layer, sign, angle] = standard
    return exactly(false, [Number(`${sign}${ODD_AZIMUTHS_DEG[angle] ?? angle}`), ELEVATIONS_DEG[layer], 1])
  }
  if (label === 'RC_C') return exactly(true, [0, 1, 0])
  const dolby = /^RC_([LR])([srt]?s|)$/.exec(label)
  const place = dolby && DOLBY_PLACES[dolby[2]]
  return place ? exactly(true, [dolby[1] === 'L' ? -1 : 1, place[1], place[2]]) : null
}

/** A channel format that files may use without defining it. */
export function commonChannel(id: string): BedChannel | SceneChannel | 'binaural' | undefined {
  const [, type, group, number] = /^AC_(000[145])0([0-2])([\dA-F]{2})$/.exec(id) ?? []
  const index = parseInt(number, 16) - 1
  if (!(index >= 0)) return undefined
  if (type === '0004' && group === '2')
    return index < channelsOfOrder(3) ? { channel: index, normalization: 'FuMa' } : undefined
  if (type === '0004')
    return index < channelsOfOrder(10)
      ? { channel: index, normalization: group === '0' ? 'SN3D' : 'N3D' }
      : undefined
  if (type === '0005') return group === '0' && index < 2 ? 'binaural' : undefined
  const label = group === '0' ? LABELS.at(index) : undefined
  return label ? { labels: [label], lowPassHz: null, place: placeOfLabel(label) } : undefined
}
