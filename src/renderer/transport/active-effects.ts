import { angleBetweenDeg } from '../../shared/hrtf/direction'
import type { IntentInput, IntentName } from '../../shared/ipc/intents'
import type { Views } from '../../shared/ipc/views'
import { setupFor } from '../../shared/project/channel-maps'
import { CHANNEL_ORDERS } from '../../shared/render/channel-orders'
import { type Channel, type Layout, STANDARD_LABELS } from '../../shared/render/layouts'
import { arrange, type LoudspeakerSetup } from '../../shared/render/loudspeaker-setup'
import { describeRoom } from '../../shared/render/room/settings'
import { formatQuantity } from '../controls/quantity'

export type Remedy = {
  [Name in IntentName]: {
    readonly label: string
    readonly intent: Name
    readonly payload?: IntentInput<Name>
  }
}[IntentName]

/** Something that is set in Monitor and changes what is heard now. */
export interface ActiveEffect {
  readonly title: string
  /** Short enough for the transport. */
  readonly label: string
  readonly isFault?: boolean
  readonly facts: readonly string[]
  readonly remedies: readonly Remedy[]
}

type Shown = Pick<Views, 'tracking' | 'transport' | 'document' | 'monitor'>

const LEAST_MOVE_DEG = 0.01
const AXES = [
  { key: 'yawDeg', sides: ['left', 'right'], marks: ['L', 'R'] },
  { key: 'pitchDeg', sides: ['up', 'down'], marks: ['up', 'down'] },
  { key: 'rollDeg', sides: ['tilted right', 'tilted left'], marks: ['tilt', 'tilt'] },
] as const

const decibels = (db: number): string => formatQuantity(db, { unit: 'dB', step: 1, min: -Infinity })
const labelsOf = (channels: readonly Channel[]): string => channels.map(({ label }) => label).join(', ')

function headEffect({ settings, pose, posesPerSecond, problem }: Views['tracking']): ActiveEffect | null {
  if (settings.source === 'off') return null
  const turns = AXES.map(({ key, sides, marks }) => {
    const [deg, side] = [Math.round(Math.abs(pose[key])), Number(pose[key] < 0)]
    return { deg, words: `${deg}° ${sides[side]}`, mark: `${deg}° ${marks[side]}` }
  }).filter(({ deg }) => deg > 0)
  const isTracker = settings.source !== 'sliders'
  if (!isTracker && turns.length === 0) return null
  const isLost = isTracker && posesPerSecond === 0
  const [largest] = [...turns].sort((first, second) => second.deg - first.deg)
  const state = isLost
    ? 'No pose is arriving from the tracker.'
    : isTracker
      ? 'The tracker is sending.'
      : 'The sliders in Monitor turn the head.'
  return {
    title: 'Head tracking',
    label: isLost ? (largest ? `Stuck ${largest.mark}` : 'No tracker') : `Head ${largest?.mark ?? '0°'}`,
    isFault: isLost,
    facts: [
      problem ?? state,
      largest ? `The head is turned ${turns.map(({ words }) => words).join(', ')}.` : 'The head faces ahead.',
    ],
    remedies: [
      ...(largest ? [{ label: 'Recentre', intent: 'recentreHead' } as const] : []),
      { label: 'Switch tracking off', intent: 'setTracking', payload: { ...settings, source: 'off' } },
    ],
  }
}

function roomEffect({ room }: Views['document']['project']): ActiveEffect | null {
  if (!room.enabled) return null
  const { sizeM, decaySeconds, distanceM, amountDb, graded } = room
  const change = { sizeM, decaySeconds, distanceM, amountDb, graded, enabled: false }
  return {
    title: 'Room',
    label: 'Room',
    facts: [`${describeRoom(room)}.`],
    remedies: [{ label: 'Switch the room off', intent: 'setRoom', payload: { change } }],
  }
}

function isMoved({ direction }: Channel, usual: Channel): boolean {
  return !!direction && !!usual.direction && angleBetweenDeg(direction, usual.direction) > LEAST_MOVE_DEG
}

function loudspeakerEffect(source: Layout, setup: LoudspeakerSetup): ActiveEffect | null {
  // A loudspeaker of the user's own has no standard place to go back to.
  const ownPlaces = Object.entries(setup.places).flatMap(([label, { azimuthDeg, elevationDeg }]) =>
    STANDARD_LABELS.includes(label) ? [] : [[label, { azimuthDeg, elevationDeg }] as const],
  )
  const standard = { ...setup, places: Object.fromEntries(ownPlaces), lfeGainDb: 0, lfeLowPassHz: null }
  const [{ name, channels }, usual] = [arrange(source, setup), arrange(source, standard).channels]
  const moved = channels.filter((channel, at) => isMoved(channel, usual[at]))
  const trims = channels.flatMap(({ label, trimDb }) => (trimDb ? `${label} ${decibels(trimDb)}` : []))
  const hasLfe = channels.some(({ direction }) => !direction)
  const changes = [
    moved.length > 0 && `Moved: ${labelsOf(moved)}.`,
    trims.length > 0 && `Trimmed: ${trims.join(', ')}.`,
    hasLfe && setup.lfeGainDb !== 0 && `LFE is at ${decibels(setup.lfeGainDb)}.`,
    hasLfe && setup.lfeLowPassHz !== null && `LFE is low-passed at ${setup.lfeLowPassHz} Hz.`,
  ].filter((fact) => fact !== false)
  const own = arrange(source, { ...standard, layout: null }).channels
  const isOtherLayout = usual.some(
    (each, at) => each.off !== own[at].off || each.fold !== undefined || isMoved(each, own[at]),
  )
  if (changes.length === 0 && !isOtherLayout) return null
  const unheard = channels.filter(({ off }) => off)
  const folded = channels.filter(({ fold }) => fold)
  const remedy = (label: string, to: LoudspeakerSetup): Remedy => ({
    label,
    intent: 'setLoudspeakers',
    payload: { setup: to },
  })
  return {
    title: 'Loudspeakers',
    label: 'Loudspeakers',
    facts: [
      ...(isOtherLayout ? [`The layout is ${name}, and the programme's is ${source.name}.`] : []),
      ...(isOtherLayout && folded.length > 0 ? [`Folded down: ${labelsOf(folded)}.`] : []),
      ...(isOtherLayout && unheard.length > 0 ? [`Not heard: ${labelsOf(unheard)}.`] : []),
      ...changes,
    ],
    remedies: [
      ...(changes.length > 0 ? [remedy('Reset places and levels', standard)] : []),
      ...(isOtherLayout ? [remedy("Use the programme's layout", { ...setup, layout: null })] : []),
    ],
  }
}

function orderEffect(
  source: Layout,
  setup: LoudspeakerSetup,
  input: Views['monitor']['input'] | null,
): ActiveEffect | null {
  const plain = { ...setup, map: 'source' } as const
  const [{ channels }, usual] = [arrange(source, setup), arrange(source, plain).channels]
  const isReordered = channels.some(
    ({ label, off }, at) => label !== usual[at].label || off !== usual[at].off,
  )
  const isRouted = input?.routes?.some((feeds, at) => feeds.length !== 1 || feeds[0] !== at) ?? false
  if (!isReordered && !isRouted) return null
  const { map } = setup
  const order =
    typeof map === 'string' && map !== 'source' ? `${CHANNEL_ORDERS[map].title} order` : 'your own order'
  const feeds = channels.map(({ label, off }) => (off ? 'off' : label)).join(', ')
  const parts: { fact: string; remedy: Remedy }[] = []
  if (isReordered)
    parts.push({
      fact: `The channels are read in ${order}: ${feeds}.`,
      remedy: { label: "Use the programme's order", intent: 'setLoudspeakers', payload: { setup: plain } },
    })
  if (input && isRouted)
    parts.push({
      fact: 'The inputs do not go one to one to the channels.',
      remedy: {
        label: 'Route one to one',
        intent: 'setMonitor',
        payload: { input: { ...input, routes: null } },
      },
    })
  return {
    title: 'Channel order',
    label: 'Order',
    facts: parts.map(({ fact }) => fact),
    remedies: parts.map(({ remedy }) => remedy),
  }
}

/** The stereo downmix has no head and no room, and only the programme has loudspeakers. */
export function activeEffectsOf({ tracking, transport, document, monitor }: Shown): ActiveEffect[] {
  const { project } = document
  const { programme, heard } = transport
  const source = programme?.id !== 'activity' && programme?.sourceLayout
  const setup = setupFor(project, project.programme)
  return [
    ...(heard === 'downmix' ? [] : [headEffect(tracking), roomEffect(project)]),
    ...(source
      ? [
          loudspeakerEffect(source, setup),
          orderEffect(source, setup, programme.id === 'live' ? monitor.input : null),
        ]
      : []),
  ].filter((effect) => effect !== null)
}
