import type { Direction } from '../../../shared/hrtf/direction'
import {
  cascadeWeights,
  CASCADES,
  DEFAULT_SECTIONS,
  HIGHEST_SECTION_SHARE,
  MAX_SECTIONS,
  SECTION_SPECS,
  sideGainDb,
  type CascadeName,
  type CueHandle,
  type CueSection,
  type CueSettings,
} from '../../../shared/stages/design/cue-cascades'
import type { Range } from '../../plots/chart'
import { clamp } from '../../plots/scale'
import { frequencyLimits, type HandleLimits, movedFrequencyHz, rangeOf, roundTo } from './filter-plot'

type SectionPlace = Pick<CueHandle, 'cascade' | 'index'>

const NEW_OCTAVES = 0.25
/** Where a cascade is weaker than this, a pixel's move would be a large change everywhere else. */
const LEAST_FULL_GAIN_DB = 0.25

function octavesBetween(first: CueSection, second: CueSection): number {
  return Math.abs(Math.log2(first.frequencyHz / second.frequencyHz))
}

export function handleLimits(rangeHz: Range, gainDb: Range, sampleRateHz: number): HandleLimits {
  return {
    frequencyHz: frequencyLimits(rangeHz, SECTION_SPECS.frequencyHz, HIGHEST_SECTION_SHARE * sampleRateHz),
    gainDb,
  }
}

export function canSetGain({ fullGainDb }: Pick<CueHandle, 'fullGainDb'>): boolean {
  return Math.abs(fullGainDb) >= LEAST_FULL_GAIN_DB
}

/** The section whose handle lies as near as it can to a point. What has not moved is kept exactly. */
export function movedSection(
  handle: Omit<CueHandle, keyof SectionPlace>,
  frequencyHz: number,
  gainDb: number,
  limits: HandleLimits,
): CueSection {
  const scale = clamp(
    roundTo(clamp(gainDb, limits.gainDb) / handle.fullGainDb, 3),
    rangeOf(SECTION_SPECS.scale),
  )
  return {
    frequencyHz: movedFrequencyHz(handle.frequencyHz, frequencyHz, limits.frequencyHz),
    scale: gainDb === handle.gainDb || !canSetGain(handle) ? handle.scale : scale,
    octaves: handle.octaves,
  }
}

/** Six steps double the width. */
export function widenedSection({ frequencyHz, scale, octaves }: CueSection, steps: number): CueSection {
  return {
    frequencyHz,
    scale,
    octaves: clamp(roundTo(octaves * 2 ** (steps / 6), 4), rangeOf(SECTION_SPECS.octaves)),
  }
}

/**
 * Sections have no identity, so one goes back to the nearest of the paper's that no other section stands for.
 * If there is none, it was added: it stays where it is, as a plain peak or notch.
 */
export function resetSection(settings: CueSettings, { cascade, index }: SectionPlace): CueSection {
  const section = settings.sections[cascade][index]
  const byDistanceFrom = (from: CueSection): CueSection[] =>
    DEFAULT_SECTIONS[cascade].toSorted((a, b) => octavesBetween(a, from) - octavesBetween(b, from))
  const taken = settings.sections[cascade].flatMap((other) => {
    const [nearest] = byDistanceFrom(other)
    return octavesBetween(nearest, other) < octavesBetween(nearest, section) ? nearest : []
  })
  const plain = { frequencyHz: section.frequencyHz, scale: section.scale < 0 ? -1 : 1, octaves: NEW_OCTAVES }
  return { ...(byDistanceFrom(section).find((candidate) => !taken.includes(candidate)) ?? plain) }
}

/** Null removes the section. The index after the last adds one. */
export function withSection<Settings extends CueSettings>(
  settings: Settings,
  { cascade, index }: SectionPlace,
  section: CueSection | null,
): Settings {
  const sections = settings.sections[cascade].toSpliced(index, 1, ...(section ? [section] : []))
  return { ...settings, sections: { ...settings.sections, [cascade]: sections } }
}

/** The cascade that counts most at a direction, or null where none applies. */
export function leadingCascade(direction: Direction): CascadeName | null {
  const weights = cascadeWeights(direction)
  const leading = CASCADES.reduce((best, name) => (weights[name] > weights[best] ? name : best))
  return weights[leading] > 0 ? leading : null
}

/** A new section of the leading cascade at a point. Null where there is none, or it is full. */
export function addedSection(
  settings: CueSettings,
  direction: Direction,
  point: { frequencyHz: number; gainDb: number },
  limits: HandleLimits,
): { place: SectionPlace; section: CueSection } | null {
  const cascade = leadingCascade(direction)
  if (!cascade || settings.sections[cascade].length >= MAX_SECTIONS) return null
  const fullGainDb = sideGainDb(settings, direction) * settings[cascade] * cascadeWeights(direction)[cascade]
  const unplaced = {
    frequencyHz: NaN,
    gainDb: NaN,
    scale: point.gainDb < 0 ? -1 : 1,
    octaves: NEW_OCTAVES,
    fullGainDb,
  }
  return {
    place: { cascade, index: settings.sections[cascade].length },
    section: movedSection(unplaced, point.frequencyHz, point.gainDb, limits),
  }
}
