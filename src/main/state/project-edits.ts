import { parse } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import { type Project, SNAPSHOT_SLOTS } from '../../shared/project/project'
import { definitionOf, type Stage } from '../../shared/stages/stack/stage-list'
import { capitalize } from '../../shared/words'
import { changedKeys, type ListWords, nameListEdit, nameSettingEdit, wordsOfKey } from './edit-names'

/** What undo covers. */
export type Edits = Pick<
  Project,
  | 'source'
  | 'stack'
  | 'snapshots'
  | 'quality'
  | 'room'
  | 'loudspeakers'
  | 'channelMaps'
  | 'array'
  | 'sceneFormat'
>

export function editsOf(project: Project): Edits {
  const { source, stack, snapshots, quality, room, loudspeakers, channelMaps, array, sceneFormat } = project
  return { source, stack, snapshots, quality, room, loudspeakers, channelMaps, array, sceneFormat }
}

/** Where the window has another word than the project file. */
const STAGE_KEYS: Partial<Record<string, string>> = { sections: 'filters', eq: 'file' }

const STACK: ListWords<Stage> = {
  plural: 'stages',
  titleOf: ({ type }) => definitionOf(type).title,
  nameChange(before, after) {
    const title = STACK.titleOf(after)
    if (before.type !== after.type) return `Replace ${STACK.titleOf(before)} with ${title}`
    const keys: string[] = changedKeys(before, after)
    if (keys.join() === 'enabled') return `${after.enabled ? 'Switch on' : 'Bypass'} ${title}`
    // `gainDb` takes `leftGainDb` along.
    const leading = keys.filter((key) => !keys.some((other) => key.endsWith(capitalize(other))))
    return nameSettingEdit(title, leading, (key) => STAGE_KEYS[key] ?? wordsOfKey(key))
  },
}

/** Where one edit changes several parts, the first of these names it. */
const NAMES: { [Part in keyof Edits]: (before: Edits[Part], after: Edits[Part]) => string } = {
  source(before, after) {
    if (after.kind !== 'file') return 'Open MIT KEMAR'
    const isReread = before.kind === 'file' && before.path === after.path && after.reading
    return `${isReread ? 'Reinterpret' : 'Open'} ${parse(after.path).name}`
  },
  stack: (before, after) => nameListEdit(before, after, STACK),
  snapshots(before, after) {
    const slot = SNAPSHOT_SLOTS.find((each) => before[each] !== after[each])
    return slot ? `Store snapshot ${slot.toUpperCase()}` : 'Store snapshot'
  },
  quality: (before, after) => nameSettingEdit('Quality', changedKeys(before, after)),
  room(before, after) {
    const keys = changedKeys(before, after)
    if (keys.join() === 'enabled') return `Switch ${after.enabled ? 'on' : 'off'} the room`
    if (keys.includes('measured') && after.measured) return `Open ${parse(after.measured.path).name}`
    return nameSettingEdit('Room', keys, (key) => (key === 'graded' ? 'grading' : wordsOfKey(key)))
  },
  loudspeakers(before, after) {
    const keys = changedKeys(before, after)
    if (keys.includes('layout')) return 'Loudspeaker layout'
    const [label, ...others] = changedKeys(before.places, after.places)
    if (!label || others.length > 0) return nameSettingEdit('Loudspeaker', keys)
    const moved = changedKeys(before.places[label] ?? {}, after.places[label] ?? {})
    return moved.join() === 'trimDb' ? `${label} trim` : `Move ${label}`
  },
  channelMaps: () => 'Channel order',
  array: (before, after) => nameSettingEdit('Microphone', changedKeys(before, after)),
  sceneFormat: (before, after) => nameSettingEdit('Format', changedKeys(before, after)),
}

function namePart<Part extends keyof Edits>(part: Part, before: Edits, after: Edits): string {
  return NAMES[part](before[part], after[part])
}

export function nameProjectEdit(before: Edits, after: Edits): string {
  const recalled = SNAPSHOT_SLOTS.find((slot) => after.snapshots[slot] === after.stack)
  if (recalled && before.stack !== after.stack) return `Recall snapshot ${recalled.toUpperCase()}`
  const part = (Object.keys(NAMES) as (keyof Edits)[]).find(
    (each) => !isDeepStrictEqual(before[each], after[each]),
  )
  // A drag can end where it began.
  return part ? namePart(part, before, after) : 'Edit'
}
