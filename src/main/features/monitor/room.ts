import { basename } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { isDeepStrictEqual } from 'node:util'
import { withoutHeadphoneEq } from '../../../shared/project/heard-eq'
import type { LoudspeakerFormat } from '../../../shared/render/renderers/loudspeakers/filters'
import { heardRoomOf } from '../../../shared/render/room/settings'
import { AHEAD, type HeadPose } from '../../../shared/render/tracking/head-pose'
import type { HeardRooms } from '../../audio/client/heard-rooms'
import type { Heard } from '../../audio/client/take-over'
import { askFileToOpen, SOURCE_FILES } from '../../shell/dialogs'
import type { IntentHandlers } from '../../shell/ipc'
import { newestOnly } from '../../state/newest-only'
import type { Services } from '../../shell/services'
import type { SourceKeeper } from '../../state/source'

/** Between two designs, so that a drag or a turning head leaves the job worker time for other work. */
const REST_MS = 100
/** The room follows the stack once the hand rests. */
const STACK_REST_MS = 150
/** A smaller turn is a tracker's jitter, or moves few reflections to another measured direction. */
const LEAST_TURN_DEG = 3

/** Makes the room in the headphones follow the project, the loudspeakers and the head. */
export class RoomFeed {
  format: LoudspeakerFormat | null = null
  private readonly heads: Record<Heard, HeadPose> = { personal: AHEAD, original: AHEAD }
  private readonly stale = new Set<Heard>()
  private readonly request: () => void
  /** Settings that were refused are reported once, and not again at every turn of the head. */
  private refused: unknown = null

  constructor(
    private readonly services: Services,
    private readonly source: SourceKeeper,
    private readonly rooms: () => HeardRooms,
  ) {
    const { board, document, notices } = services
    let timer: NodeJS.Timeout | undefined
    this.request = newestOnly(() => this.design(), notices.report)
    board.subscribe(({ name }) => {
      if (name === 'tracking' || name === 'transport') this.followHead()
    })
    source.onChange(() => this.refresh())
    document.onChange((before) => {
      const { room, stack } = document.project
      if (!isDeepStrictEqual(heardRoomOf(room), heardRoomOf(before.room))) return this.refresh()
      if (stack === before.stack || !room.enabled) return
      clearTimeout(timer)
      timer = setTimeout(() => this.refresh(['personal']), STACK_REST_MS)
    })
  }

  readonly intents = {
    setRoom: ({ change, box, gesture }): void => {
      const { document } = this.services
      document.edit({ room: { ...change, measured: box ? null : document.project.room.measured } }, gesture)
    },
    loadMeasuredRoom: async (): Promise<void> => {
      const { document, jobs, jobWorker } = this.services
      const path = await askFileToOpen('Open measured room', SOURCE_FILES)
      if (!path) return
      const measured = await jobs.run(`Reading ${basename(path)}`, () => jobWorker.calls.chooseRoomFile(path))
      document.edit({ room: { ...document.project.room, enabled: true, measured } })
      this.refresh()
    },
  } satisfies Partial<IntentHandlers>

  setFormat(format: LoudspeakerFormat): void {
    this.format = format
    this.refresh()
  }

  /** Only the set that is heard follows the head. The other catches up when it is switched to. */
  private followHead(): void {
    const { tracking, transport } = this.services.board.all
    const which = transport.heard
    if (which === 'downmix') return
    const [head, before] = [tracking.pose, this.heads[which]]
    const angles = ['yawDeg', 'pitchDeg', 'rollDeg'] as const
    if (angles.every((angle) => Math.abs(head[angle] - before[angle]) < LEAST_TURN_DEG)) return
    this.heads[which] = head
    if (this.services.document.project.room.enabled) this.refresh([which])
  }

  private refresh(sets: readonly Heard[] = ['personal', 'original']): void {
    for (const which of sets) this.stale.add(which)
    this.request()
  }

  private async design(): Promise<void> {
    const { document, jobWorker } = this.services
    const { format } = this
    const { room, stack } = document.project
    const settings = heardRoomOf(room)
    const sets = [...this.stale]
    this.stale.clear()
    if (!settings || !format || !this.source.loaded || room === this.refused) return this.silence()
    try {
      for (const which of sets) {
        const stages = which === 'personal' ? withoutHeadphoneEq(stack) : null
        const filters = await jobWorker.calls.roomFilters(stages, format, settings, this.heads[which])
        if (!document.project.room.enabled) return
        this.rooms().set(which, filters)
      }
    } catch (error) {
      this.refused = room
      this.silence()
      throw error
    }
    await sleep(REST_MS)
  }

  private silence(): void {
    for (const which of ['personal', 'original'] as const) this.rooms().set(which, null)
  }
}
