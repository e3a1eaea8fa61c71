import { basename } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import { computed } from '@vue/reactivity'
import type { Reading } from '../../../shared/hrtf/reading'
import type { RoomFilters } from '../../../shared/render/room/room-filters'
import { heardRoomOf, type roomIntentSchemas } from '../../../shared/render/room/settings'
import { AHEAD, type HeadPose } from '../../../shared/render/tracking/head-pose'
import { SOURCE_FILES } from '../../files/file-kinds'
import type { Feature } from '../../shell/feature'
import type { Services } from '../../shell/services'
import { derive } from '../../state/derive'
import { hasSameChannels } from './filters'
import { designFor, type HeardSet, heardSetIn, mapHeardSets } from './heard-set'

/** Between two designs, so that a drag or a turning head leaves the job worker time for other work. */
const THROTTLE_MS = 100
const STACK_DEBOUNCE_MS = 150
/** A smaller turn is a tracker's jitter, or moves few reflections to another measured direction. */
const LEAST_TURN_DEG = 3

function hasTurned(head: HeadPose, from: HeadPose): boolean {
  return (['yawDeg', 'pitchDeg', 'rollDeg'] as const).some(
    (angle) => Math.abs(head[angle] - from[angle]) >= LEAST_TURN_DEG,
  )
}

/** The project's room through each set, for whichever activity has the headphones. */
export function roomFeature(
  { document, source, activities, jobs, jobWorker, notices, dialogs }: Services,
  head: () => HeadPose,
): Pick<Feature<keyof typeof roomIntentSchemas>, 'intents'> & {
  filtersOf(set: HeardSet): RoomFilters | null
} {
  const rooms = mapHeardSets((set) => {
    // Only the set that is heard follows the head. The other catches up when it is switched to.
    const turned = computed((last: HeadPose = AHEAD) =>
      heardSetIn({ activities, source }) === set && hasTurned(head(), last) ? head() : last,
    )
    return derive({
      priority: 'audible',
      throttleMs: THROTTLE_MS,
      inputs() {
        const [design, settings, format] = [
          designFor(source, set),
          heardRoomOf(document.project.room),
          activities.current.roomFormat,
        ]
        if (!design || !settings || !format) return null
        const stack = set !== 'other' && activities.current.audition?.stacks[set]
        return { ...design, settings, format, ...(stack ? { stack, head: AHEAD } : { head: turned.value }) }
      },
      debounceMs: ({ now, before }) =>
        before && !isDeepStrictEqual(now.stack, before.stack) ? STACK_DEBOUNCE_MS : 0,
      keep: ({ format }, before) =>
        hasSameChannels(format, before.format) && !format.placed === !before.format.placed,
      run: (inputs) => jobWorker.calls.roomFilters(inputs.stack, inputs.format, inputs.settings, inputs.head),
    })
  })
  const retry = (): void => Object.values(rooms).forEach((room) => room.retryIfFailed())
  document.onOpen(retry)
  notices.follow('error', () => rooms.personal.problem ?? rooms.original.problem ?? rooms.other.problem)

  async function useMeasured(path: string, reading?: Reading): Promise<void> {
    const measured = await jobs.run(`Reading ${basename(path)}`, () =>
      jobWorker.calls.chooseRoomFile(path, reading),
    )
    document.edit({ room: { ...document.project.room, enabled: true, measured } })
    retry()
  }

  return {
    filtersOf: (set) => rooms[set].value,
    intents: {
      setRoom({ change, box, gesture }): void {
        document.edit({ room: { ...change, measured: box ? null : document.project.room.measured } }, gesture)
      },
      async loadMeasuredRoom(): Promise<void> {
        const path = await dialogs.askFileToOpen('Open measured room', SOURCE_FILES)
        if (path) await useMeasured(path)
      },
      async setRoomReading(change): Promise<void> {
        const { measured } = document.project.room
        if (measured) await useMeasured(measured.path, { ...measured.reading, ...change })
      },
    },
  }
}
