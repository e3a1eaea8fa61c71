import {
  cueCurveDb,
  type CueHandle,
  cueHandlesAt,
  type CueSection,
  MAX_SECTIONS,
} from '../../../shared/stages/design/cue-cascades'
import type { StageOf } from '../../../shared/stages/stack/stage-list'
import { capitalize } from '../../../shared/words'
import { formatFrequency, formatSigned } from '../../plots/format'
import { DRAG_HINT, type FilterPlot, type PlotFrame } from './filter-plot'
import {
  addedSection,
  canSetGain,
  handleLimits,
  leadingCascade,
  movedSection,
  resetSection,
  widenedSection,
  withSection,
} from './section-edits'

const idOf = ({ cascade, index }: CueHandle): string => `${cascade}-${index}`

/** Only the filters that act at the direction have handles, at the gain that they have there. */
export function cuePlot(stage: StageOf<'cues'>, frame: PlotFrame): FilterPlot {
  const { direction, sampleRateHz } = frame
  const limits = handleLimits(frame.frequencyHz, frame.gainDb, sampleRateHz)
  const leading = leadingCascade(direction)
  const acting = cueHandlesAt(stage, direction, sampleRateHz)

  function edited(id: string, edit: (handle: CueHandle) => CueSection | null): StageOf<'cues'> {
    const handle = acting.find((each) => idOf(each) === id)
    return handle ? withSection(stage, handle, edit(handle)) : stage
  }

  function hint(): string {
    if (!stage.enabled) return 'The Cues stage is bypassed.'
    if (!leading) return 'No cue filter acts in this direction.'
    if (acting.length > 0 && !acting.some(canSetGain)) return 'The cues are too weak here to drag their gain.'
    const isFull = stage.sections[leading].length >= MAX_SECTIONS
    return isFull ? `A cascade holds ${MAX_SECTIONS} filters at most.` : DRAG_HINT
  }

  return {
    hint: hint(),
    // The leading cascade comes last, so that its handles lie on top of the others.
    handles: acting
      .map((handle) => {
        const { cascade, index, frequencyHz, gainDb, octaves } = handle
        return {
          id: idOf(handle),
          name: `${capitalize(cascade)} ${index + 1}`,
          badge: `${cascade[0].toUpperCase()}${index + 1}`,
          text: `${formatFrequency(frequencyHz)} · ${formatSigned(gainDb, 1)} dB · ${octaves.toFixed(2)} oct`,
          minor: cascade !== leading,
          frequencyHz,
          gainDb,
          octaves,
        }
      })
      .sort((a, b) => Number(b.minor) - Number(a.minor)),
    curves: (x) => [
      {
        name: 'Cue filter',
        x,
        y: cueCurveDb(stage, direction, sampleRateHz, x),
        colour: '--accent',
        line: 'solid',
        widthPx: 1.2,
      },
    ],
    moved: (id, to) => edited(id, (handle) => movedSection(handle, to.frequencyHz, to.gainDb, limits)),
    widened: (id, steps) => edited(id, (handle) => widenedSection(handle, steps)),
    reset: (id) => edited(id, (handle) => resetSection(stage, handle)),
    removed: (id) => edited(id, () => null),
    added(at) {
      const added = addedSection(stage, direction, at, limits)
      return added ? withSection(stage, added.place, added.section) : stage
    },
  }
}
