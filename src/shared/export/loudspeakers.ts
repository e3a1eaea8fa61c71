import { type Channel, type Layout, parseLayout } from '../render/layouts'
import { arrange, type LoudspeakerSetup } from '../render/loudspeaker-setup'
import { listOf } from '../words'
import { type TargetId, TARGETS } from './targets'

/** The inputs of the formats that hold exactly 7.1, in WAV order. */
const SURROUND = parseLayout('7.1')
const FEWEST_SURROUND_CHANNELS = 5

/** The loudspeakers of an export, in the order of its inputs. */
export interface ExportedLoudspeakers {
  readonly layout: Layout
  /** The loudspeakers that LFE was balanced against, which a 7.1 format may have more or fewer of. */
  readonly heardLayout: Layout
  /** What the format cannot hold of the set-up, and what stands in for something that the set-up lacks. */
  readonly notes: string[]
}

/**
 * The project's set-up with its layout named. Where the project names none, it is that of the programme. A 7.1 format
 * takes it only from a surround programme, so that playing a stereo file does not change the export.
 */
export function exportSetupOf(
  target: TargetId,
  stored: Omit<LoudspeakerSetup, 'map'>,
  programme: Layout = SURROUND,
): LoudspeakerSetup {
  const follows = !holdsSurroundOnly(target) || programme.channels.length >= FEWEST_SURROUND_CHANNELS
  const labels = (follows ? programme : SURROUND).channels.map(({ label }) => label)
  return { ...stored, map: 'source', layout: stored.layout ?? labels.join(',') }
}

function holdsSurroundOnly(target: TargetId): boolean {
  return TARGETS[target].format === 'hesuvi' || TARGETS[target].format === 'ffmpeg'
}

/** `inRoom` matters to SOFA, which then holds the loudspeakers' directions alone. */
export function exportedLoudspeakers(
  target: TargetId,
  setup: LoudspeakerSetup,
  inRoom: boolean,
): ExportedLoudspeakers {
  const own = arrange(setup.layout === null ? SURROUND : parseLayout(setup.layout), setup)
  const shapesLfe =
    own.channels.some(({ direction }) => !direction) && (setup.lfeGainDb !== 0 || setup.lfeLowPassHz !== null)
  if (!holdsSurroundOnly(target)) {
    const isChanged = Object.values(setup.places).some((place) => Object.keys(place).length > 0)
    const lost = [
      !inRoom && isChanged && "the loudspeakers' places and trims",
      shapesLfe && "LFE's gain and low-pass",
    ]
    const isLost = TARGETS[target].format === 'sofa' && lost.some(Boolean)
    const remedy = target === 'libmysofa' ? 'the command sets them' : 'set them in the player'
    return {
      layout: own,
      heardLayout: own,
      notes: isLost ? [`A SOFA file cannot hold ${lost.filter(Boolean).join(', or ')}: ${remedy}.`] : [],
    }
  }
  const arranged = arrange(SURROUND, setup).channels
  // An input keeps its own name, also where one pair of surrounds stands in for the other.
  const channels = SURROUND.channels.map((input, at) =>
    arranged[at].off || arranged[at].fold ? input : { ...arranged[at], label: input.label },
  )
  const leftOut = own.channels.filter(
    ({ label, direction }) => direction && !arranged.some((each) => each.label === label),
  )
  const lacking = arranged.filter(({ off, fold, label }) => (off || fold) && label !== 'LFE')
  const namesOf = (some: readonly Channel[]): string =>
    listOf(
      some.map(({ label }) => label),
      'and',
    )
  const notes = [
    leftOut.length > 0 &&
      `This format holds seven loudspeakers, and leaves out ${namesOf(leftOut)}. The convolver and Equalizer APO targets hold any layout.`,
    lacking.length > 0 &&
      `The layout has no ${namesOf(lacking)}, so the export has the standard place for each.`,
    target === 'hesuvi' &&
      shapesLfe &&
      "A HeSuVi file has no LFE response, so LFE's gain and low-pass are left out.",
  ]
  const layout = { name: SURROUND.name, channels }
  const heardLayout = own.channels.some(({ direction }) => !direction) ? own : layout
  return { layout, heardLayout, notes: notes.filter((note) => note !== false) }
}
