import { messageOf, Refusal } from '../../../shared/refusal'
import type { RendererPlan, SourcePlan } from '../../../shared/render/plan'
import type { RoomFilters } from '../../../shared/render/room/room-filters'
import { pageFramesOf } from '../../../shared/render/sources/paged-source'
import type { Source } from '../../../shared/render/sources/source'
import { AHEAD } from '../../../shared/render/tracking/head-pose'
import { Steering } from '../../../shared/render/tracking/steering'
import type { TurnGrid } from '../../../shared/render/tracking/turn-grid'
import { openSourcePlan } from '../../files/programme/open-source-plan'
import { type HostCommand, type HostEvent, type HostState, SILENT_HOST_STATE } from '../protocol'
import type { DspCommand, DspEvent, DspSource } from './dsp-messages'
import { warmUpSteering } from './warm-up'

/** Longer than the crossfade between two poses, and just short enough never to hold up a 100 Hz tracker. */
const TURN_THROTTLE_MS = 8

/**
 * The audio host's own thread. It holds the host state and does all that could make the DSP thread late: it opens and
 * reads the sources, and interpolates the responses for a turning head.
 */
export class HostControl {
  private state = SILENT_HOST_STATE
  private steering: Steering | null = null
  /** Those that are fading out are still read. */
  private readonly sources = new Map<number, Source>()
  /** The pages still to make of each source that is slow to read. Poses and levels pass between any two. */
  private readonly queues = new Map<number, Set<number>>()
  private pageTurn: NodeJS.Immediate | null = null
  private lastSourceId = 0
  /** Why the present source would not open. */
  private failure: string | null = null
  private head = AHEAD
  private sentHead = AHEAD
  private seconds = 0
  private turnTimer: NodeJS.Timeout | null = null
  private isTurnDue = false
  private isWarm = false

  constructor(
    private readonly toDsp: (command: DspCommand, transfer?: ArrayBuffer[]) => void,
    private readonly emit: (event: HostEvent) => void,
  ) {}

  command(command: HostCommand): void {
    if (command.type === 'state') return this.change(command.changes)
    if (command.type === 'pose') {
      this.head = command.pose
      return this.turn()
    }
    this.toDsp(command)
    if (command.type === 'open') this.steering = new Steering(command.sampleRateHz)
    if (command.type === 'transport' && command.playing && this.failure)
      this.emit({ type: 'stopped', epoch: command.epoch, reason: this.failure })
  }

  hear(event: DspEvent): void {
    if (event.type === 'page') return this.askPage(event.id, event.index)
    if (event.type === 'unwanted') return void this.queues.get(event.id)?.delete(event.index)
    if (event.type === 'position') {
      this.seconds = event.seconds
      return this.turn()
    }
    if (event.type !== 'release') return this.emit(event)
    this.sources.get(event.id)?.close()
    this.sources.delete(event.id)
    this.queues.delete(event.id)
  }

  private change(changes: Partial<HostState>): void {
    const before = this.state
    const now = (this.state = { ...before, ...changes })
    const [heard, was] = [heardPartOf(now), heardPartOf(before)]
    const { placements, mix, loop, loudnessWeights, headphoneEq, output, routes } = changes
    const source = changes.source && this.open(changes.source)
    if (changes.source === null) this.failure = null
    if (heard.grid && !this.isWarm) warmUpSteering()
    this.isWarm ||= heard.grid !== null
    const restarts = source !== undefined || heard.renderer !== was.renderer || heard.grid !== was.grid
    const renderer = restarts
      ? this.steering?.start({ ...heard, placements: now.placements }, this.head, this.seconds)
      : undefined
    const room = heard.room === was.room ? undefined : heard.room
    const plan = withoutUndefined({
      placements,
      mix,
      loop,
      loudnessWeights,
      headphoneEq,
      output,
      renderer,
      room,
    })
    this.toDsp({ type: 'plan', plan, source, routes })
    if (restarts || !placements) return
    this.steering?.place(placements)
    this.turn()
  }

  private open(plan: SourcePlan): DspSource | null {
    this.failure = null
    this.seconds = 0
    if (plan.kind === 'live') return 'live'
    try {
      const source = openSourcePlan(plan)
      const { sampleRateHz, channels, frames } = source
      this.sources.set(++this.lastSourceId, source)
      if (plan.conversion && 'parts' in plan.conversion) this.queues.set(this.lastSourceId, new Set())
      return { id: this.lastSourceId, sampleRateHz, channels, frames }
    } catch (error) {
      this.failure = messageOf(error)
      return null
    }
  }

  private askPage(id: number, index: number): void {
    const queue = this.queues.get(id)
    if (!queue) return this.sendPage(id, index)
    queue.add(index)
    this.pageTurn ??= setImmediate(this.sendQueuedPage)
  }

  private readonly sendQueuedPage = (): void => {
    this.pageTurn = null
    // The newest source is the one that is heard.
    const [id, queue] = [...this.queues].reverse().find(([, each]) => each.size > 0) ?? []
    if (id === undefined || !queue) return
    const [index] = queue
    queue.delete(index)
    this.sendPage(id, index)
    this.pageTurn = setImmediate(this.sendQueuedPage)
  }

  private sendPage(id: number, index: number): void {
    const source = this.sources.get(id)
    if (!source) return
    try {
      const pageFrames = pageFramesOf(source)
      const frames = Math.min(pageFrames, source.frames - index * pageFrames)
      const page = new Float32Array(frames * source.channels)
      source.seek(index * pageFrames)
      if (source.read(page, frames) < frames)
        throw new Refusal('The programme became shorter while it was playing, so open it again.')
      this.toDsp({ type: 'page', id, index, page }, [page.buffer])
    } catch (error) {
      this.toDsp({ type: 'page', id, index, page: messageOf(error) })
    }
  }

  private turn(): void {
    this.isTurnDue = this.turnTimer !== null
    if (this.isTurnDue) return
    const [{ head }, startMs] = [this, performance.now()]
    const responses = this.steering?.steer(head, this.seconds)
    if (!responses && head === this.sentHead) return
    this.sentHead = head
    this.toDsp({ type: 'pose', head, responses })
    this.turnTimer = setTimeout(
      () => {
        this.turnTimer = null
        if (this.isTurnDue) this.turn()
      },
      startMs + TURN_THROTTLE_MS - performance.now(),
    )
  }
}

function heardPartOf(state: HostState): {
  renderer: RendererPlan | null
  room: RoomFilters | null
  grid: TurnGrid | null
} {
  const { heard } = state
  return { renderer: state[`${heard}Renderer`], room: state[`${heard}Room`], grid: state[`${heard}Grid`] }
}

function withoutUndefined<Parts extends object>(parts: Parts): Partial<Parts> {
  return Object.fromEntries(Object.entries(parts).filter(([, part]) => part !== undefined)) as Partial<Parts>
}
