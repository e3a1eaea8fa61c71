import { isDeepStrictEqual } from 'node:util'
import { shallowReactive, shallowRef } from '@vue/reactivity'
import type { TransportView } from '../../../shared/ipc/transport-views'
import type { ActivityKind, SourcePlan } from '../../../shared/render/plan'
import { AHEAD, type HeadPose } from '../../../shared/render/tracking/head-pose'
import { flush } from '../../state/follow'
import type { Notices } from '../../state/notices'
import type { ForkHost, HostEvent, HostState, StreamSettings } from '../protocol'
import { Connection } from './connection'
import { Meters } from './meters'
import { Recordings } from './recordings'

const LONGEST_LAUNCH_MS = 2000

/** All that main wants of the audio host. */
export interface Wanted {
  readonly activity: ActivityKind
  readonly durationSeconds: number
  readonly stream: StreamSettings
  readonly state: HostState
}

/** What the automatic buffer remembers comes from the running host, and is no news to it. */
function isSameStream(now: StreamSettings, before: StreamSettings): boolean {
  return isDeepStrictEqual({ ...now, automaticBuffers: before.automaticBuffers }, before)
}

/**
 * Keeps an audio host in the wanted state, and holds the transport. The host only follows, so it can be killed and
 * replaced at any time.
 */
export class Playback {
  readonly status = shallowReactive({
    playing: false,
    device: { status: 'starting' } as TransportView['device'],
    devices: undefined as TransportView['devices'],
    stream: undefined as TransportView['stream'],
  })
  /** Set when the live input would not run at the rate that it was asked for. */
  readonly inputRateHz = shallowRef<number | null>(null)
  /** False until the first device is playing or has failed, and for two seconds at most. */
  readonly hasLaunched = shallowRef(false)
  /** The pose and the activity that the host was last given. */
  readonly head = shallowRef(AHEAD)
  readonly activity = shallowRef<ActivityKind>('programme')
  readonly meters = new Meters()
  readonly recordings = new Recordings((command) => this.host.send(command))
  private readonly host: Connection
  private wanted: Wanted | null = null
  /** Where the programme was when another activity took the headphones. */
  private left: { source: SourcePlan | null; seconds: number } | null = null
  /** Playback was cut off by a failure, and goes on when the device is back. */
  private interrupted = false
  private wasOutageTold = false
  private epoch = 0

  constructor(
    fork: ForkHost,
    private readonly notices: Pick<Notices, 'post'>,
  ) {
    this.host = new Connection(fork, {
      wantedStream: () => this.wanted?.stream ?? null,
      onHost: () => this.brief(),
      onReady: () => this.resume(),
      onFailure: (reason, wasReady) => this.interrupt(reason, wasReady),
      onReport: (event) => this.receive(event),
      onChange: (): void => {
        const { device, devices, stream } = this.host
        Object.assign(this.status, { device, devices, stream })
        if (device.status !== 'ready')
          this.recordings.loseHost(
            device.status === 'unavailable' ? device.reason : 'The audio device was opened again.',
          )
        this.hasLaunched.value ||= device.status !== 'starting'
      },
    })
    setTimeout(() => (this.hasLaunched.value = true), LONGEST_LAUNCH_MS).unref()
  }

  /** Sends the slots that have changed, in one message. The first call starts the host. */
  update(asked: Wanted): void {
    const before = this.wanted
    // Live input stays open under the probe, since closing it takes a new host and a silence.
    const keepsInput = asked.activity === 'probe' && before && !before.stream.microphones
    const live = keepsInput ? before.stream.live : asked.stream.live
    const wanted = (this.wanted = { ...asked, stream: { ...asked.stream, live } })
    this.activity.value = wanted.activity
    const { state } = wanted
    const slots = Object.keys(state) as (keyof HostState)[]
    const changed = slots.filter((slot) => !isDeepStrictEqual(state[slot], before?.state[slot]))
    const moves = changed.includes('source') || wanted.activity !== before?.activity
    if (moves) this.meters.showSilence(this.positionAfter(before, wanted), state.loudnessWeights?.length ?? 0)
    if (!before || !isSameStream(wanted.stream, before.stream)) return this.host.restart()
    if (changed.length > 0)
      this.host.send({
        type: 'state',
        changes: Object.fromEntries(changed.map((slot) => [slot, state[slot]])),
      })
    if (moves) this.send(this.status.playing, this.meters.positionSeconds)
  }

  setPose(pose: HeadPose): void {
    this.head.value = pose
    this.host.send({ type: 'pose', pose })
  }

  /** Sound starts as soon as the device and the filters are there. */
  play(): void {
    flush()
    const { device } = this.host
    if (device.status === 'unavailable') this.tellOutage(device.reason)
    else this.send(true)
  }

  /** With `seekSeconds`, it moves there too. */
  pause(seekSeconds?: number): void {
    flush()
    this.interrupted = false
    this.send(false, seekSeconds)
  }

  seek(seconds: number): void {
    flush()
    this.send(this.status.playing, Math.min(seconds, this.wanted?.durationSeconds ?? 0))
  }

  resetLoudness(): void {
    this.host.send({ type: 'resetLoudness' })
  }

  /** Starts a new host, which looks for devices afresh and carries on from the same position. */
  reconnect(): void {
    this.host.restart()
  }

  dispose(): void {
    this.host.dispose()
  }

  /** Another activity starts paused. A new programme plays from its start, and a scene carries on through an edit. */
  private positionAfter(before: Wanted | null, { activity, state }: Wanted): number {
    const seconds = this.meters.positionSeconds
    if (activity === before?.activity) return activity === 'scene' || activity === 'array' ? seconds : 0
    this.status.playing = this.interrupted = false
    if (before?.activity === 'programme') this.left = { source: before.state.source, seconds }
    return activity === 'programme' && this.left && isDeepStrictEqual(this.left.source, state.source)
      ? this.left.seconds
      : 0
  }

  private send(playing: boolean, seekSeconds?: number): void {
    this.status.playing = playing
    this.host.send({ type: 'transport', epoch: ++this.epoch, playing, seekSeconds })
    if (seekSeconds !== undefined) this.meters.show({ positionSeconds: seekSeconds })
  }

  private brief(): void {
    this.meters.startHost()
    this.setPose(this.head.value)
    this.host.send({ type: 'state', changes: this.wanted?.state ?? {} })
    this.send(this.status.playing, this.meters.positionSeconds)
  }

  private tellOutage(reason: string): void {
    this.wasOutageTold = true
    this.notices.post('warning', reason, () => this.status.device.status !== 'ready')
  }

  private interrupt(reason: string, wasReady: boolean): void {
    const { playing } = this.status
    // A device that was never there is shown beside the transport. One that is lost interrupts the user.
    if (wasReady || playing) this.tellOutage(reason)
    // A trial is replayed by its listener, not resumed in the middle.
    this.interrupted ||= playing && this.wanted?.state.source?.kind !== 'trial'
    this.status.playing = false
    this.meters.showSilence(this.meters.positionSeconds)
  }

  private resume(): void {
    if (this.wasOutageTold)
      this.notices.post(
        'success',
        'The audio device is back.',
        () => this.status.device.status !== 'unavailable',
      )
    if (this.interrupted) this.send(true)
    this.interrupted = this.wasOutageTold = false
  }

  private receive(
    event: Extract<HostEvent, { type: 'levels' | 'stopped' | 'inputRate' | 'recorded' }>,
  ): void {
    if (event.type === 'recorded') return this.recordings.receive(event)
    if (event.type === 'inputRate') {
      const { inputRateHz } = this.wanted?.stream.microphones ? this.recordings : this
      inputRateHz.value = event.sampleRateHz
      return
    }
    const isCurrent = event.epoch === this.epoch
    if (event.type === 'levels') {
      if (event.microphonePeaks) this.recordings.peaks.value = event.microphonePeaks
      this.meters.count(event, this.status.playing)
      if (isCurrent) this.meters.showLevels(event)
      return
    }
    if (isCurrent) this.status.playing = false
    if (event.reason) this.notices.post('warning', event.reason)
  }
}
