import { isDeepStrictEqual } from 'node:util'
import type { MeasuredResult, ResultView } from '../../../shared/ipc/measure-page'
import { TEST_RATE_HZ } from '../../../shared/listening/stimuli/signals'
import { sourceName } from '../../../shared/listening/protocol'
import { heardEqOf } from '../../../shared/project/heard-eq'
import { STANDARD_LABELS } from '../../../shared/render/layouts'
import { enhancementsIn } from '../../../shared/stages/stack/with-fit'
import { countOf, listOf } from '../../../shared/words'
import { eqCurves } from './curves'
import { baseForEars, type Design, eqFor, isMeasuredRoom } from './designs'
import type { Measured } from './result-calls'

const unavailable = (problem: string): ResultView => ({ problem, isInUse: false, notes: [], plot: null })
const sentences = (...some: (string | false | null)[]): string[] =>
  some.filter((each) => typeof each === 'string')

function roomView({ room, headphones }: Measured, { source }: Design): ResultView {
  if (!room) return unavailable('This folder has no recording of a loudspeaker.')
  const { name, ...curves } = room.plot
  const labels = STANDARD_LABELS.filter((label) => room.places.some((place) => place.name === label))
  return {
    problem: null,
    isInUse: source.kind === 'file' && source.path === room.path,
    plot: { title: room.decayS === null ? name : `${name}, decay ${room.decayS.toFixed(2)} s`, ...curves },
    notes: sentences(
      labels.length > 0 && `The monitor gets ${listOf(labels, 'and')}, and folds other channels down.`,
      'It replaces the source, the stack’s shaping and the added room.',
      headphones
        ? 'The microphones’ own tone cancels only with My headphones.'
        : 'With no headphone recording, the microphones’ own tone stays in it.',
    ),
  }
}

function headphonesView(measured: Measured, { source, stack }: Design, hasBakedEq: boolean): ResultView {
  const eq = eqFor(measured, source)
  if (!eq) return unavailable('This folder has no recording of the headphones.')
  if (hasBakedEq)
    return unavailable('The source has a headphone EQ baked in. Use your room, or open another source.')
  const aim = isMeasuredRoom(source)
    ? 'Aimed at flat, since your room’s responses hold your ears’ resonance.'
    : measured.headphones?.ears
      ? 'Aimed at your ears’ own resonance, which a fitted or equalised set lacks.'
      : 'Aimed at flat, which suits your room. For another set, measure three directions.'
  return {
    problem: null,
    isInUse: isDeepStrictEqual(heardEqOf(stack, null, false).eq, eq),
    plot: { title: 'EQ', ...eqCurves(eq, TEST_RATE_HZ) },
    notes: [
      `From ${countOf(measured.seatings, 'seating')}. ${aim}`,
      'It joins the stack, and its aim follows when you use your room or your ears.',
    ],
  }
}

function earsView({ ears, room }: Measured, design: Design, dry: Design | null): ResultView {
  if (!ears) return unavailable('This needs at least three directions. Eleven are recommended.')
  const base = baseForEars(design, dry)
  const enhancements = enhancementsIn(base.stack)
  const replacesFit = base.stack.some((stage) => stage.type === 'fit' && stage.trials.length > 0)
  const scale = ears.itdScale === null ? '' : ` Your ITD is ${ears.itdScale.toFixed(2)} times the average.`
  return {
    problem: null,
    isInUse: design.stack.some(
      (stage) => stage.type === 'fit' && stage.enabled && isDeepStrictEqual(stage.target, ears.fit.target),
    ),
    plot: { title: 'Ahead', ...ears.plot },
    notes: sentences(
      `Estimated from ${countOf(room?.places.length ?? 0, 'direction')}.${scale}`,
      ears.sourceProblem === null
        ? `It sets the Fit and Head size stages, on ${sourceName(base.source)}.`
        : `It starts afresh from MIT KEMAR. ${ears.sourceProblem}`,
      enhancements.length > 0 && `It switches off ${listOf(enhancements, 'and')}.`,
      replacesFit && 'It replaces your guided fit, and that fit’s answers.',
    ),
  }
}

export function resultViews(
  measured: Measured,
  design: Design,
  dry: Design | null,
  hasBakedEq: boolean,
): Record<MeasuredResult, ResultView> {
  return {
    room: roomView(measured, design),
    headphones: headphonesView(measured, design, hasBakedEq),
    ears: earsView(measured, design, dry),
  }
}
