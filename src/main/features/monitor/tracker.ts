import { createSocket, type Socket } from 'node:dgram'
import { type TrackingSettings, trackingSettingsSchema } from '../../../shared/ipc/tracking-view'
import { AHEAD, type HeadPose, recentred } from '../../../shared/render/tracking/head-pose'
import { type PacketReader, readOpentrack, readOsc } from './packets'

export interface TrackerEvents {
  onPose(pose: HeadPose): void
  /** The port opened, or could not be opened. */
  onStatus(): void
}

/** 4,000 packets a second is a 1 kHz tracker that sends each angle by itself, with room to spare. */
const WINDOW_MS = 20
const PACKETS_IN_WINDOW = 80
/** Poses are passed on no closer than this. The newest always follows. */
const REST_MS = 3

function addressOf({ source, oscPort, opentrackPort, fromNetwork }: TrackingSettings): string {
  return `${source} ${source === 'osc' ? oscPort : opentrackPort} ${fromNetwork}`
}

function problemOf({ code }: NodeJS.ErrnoException, port: number): string {
  return code === 'EADDRINUSE'
    ? `Another program is using port ${port}, so close it or choose another port for head tracking.`
    : `Head tracking cannot listen on port ${port} (${code ?? 'no reason given'}), so choose another port.`
}

/** The head's pose, from a UDP port or from the sliders. */
export class Tracker {
  settings = trackingSettingsSchema.parse({})
  /** Where the open port is bound. */
  address: string | null = null
  problem: string | null = null
  accepted = 0
  dropped = 0
  private socket: Socket | null = null
  private raw = AHEAD
  private centre = AHEAD
  private windowStartMs = -Infinity
  private packetsInWindow = 0
  private resting = false
  private moved = false

  constructor(private readonly events: TrackerEvents) {}

  get pose(): HeadPose {
    const { source, invertYaw, invertPitch, invertRoll } = this.settings
    if (source === 'off' || source === 'sliders') return this.raw
    const signed = ({ yawDeg, pitchDeg, rollDeg }: HeadPose): HeadPose => ({
      yawDeg: invertYaw ? -yawDeg : yawDeg,
      pitchDeg: invertPitch ? -pitchDeg : pitchDeg,
      rollDeg: invertRoll ? -rollDeg : rollDeg,
    })
    return recentred(signed(this.raw), signed(this.centre))
  }

  /** A port that could not be opened is tried again. */
  configure(settings: TrackingSettings): void {
    const before = this.settings
    this.settings = settings
    if (settings.source !== before.source) this.raw = this.centre = AHEAD
    if (this.problem || addressOf(settings) !== addressOf(before)) {
      this.socket?.close()
      this.socket = this.address = this.problem = null
      this.dropped = 0
      if (settings.source === 'osc') this.listen(settings.oscPort, readOsc)
      if (settings.source === 'opentrack') this.listen(settings.opentrackPort, readOpentrack)
    }
    this.passOn()
  }

  setSliders(pose: HeadPose): void {
    if (this.settings.source !== 'sliders') return
    this.raw = pose
    this.passOn()
  }

  recentre(): void {
    if (this.settings.source === 'sliders') this.raw = AHEAD
    this.centre = this.raw
    this.passOn()
  }

  private listen(port: number, read: PacketReader): void {
    const socket = (this.socket = createSocket('udp4').unref())
    socket.on('message', (packet) => this.receive(packet, read))
    socket.on('error', (error) => {
      if (socket !== this.socket) return
      socket.close()
      this.socket = this.address = null
      this.problem = problemOf(error, port)
      this.events.onStatus()
    })
    socket.bind(port, this.settings.fromNetwork ? '0.0.0.0' : '127.0.0.1', () => {
      if (socket !== this.socket) return
      this.address = socket.address().address
      this.events.onStatus()
    })
  }

  private receive(packet: Buffer, read: PacketReader): void {
    const nowMs = performance.now()
    if (nowMs - this.windowStartMs >= WINDOW_MS) {
      this.windowStartMs = nowMs
      this.packetsInWindow = 0
    }
    const angles = ++this.packetsInWindow <= PACKETS_IN_WINDOW && read(packet)
    if (!angles) return void this.dropped++
    this.accepted++
    const { raw } = this
    this.raw = { ...raw, ...angles }
    if (
      this.raw.yawDeg !== raw.yawDeg ||
      this.raw.pitchDeg !== raw.pitchDeg ||
      this.raw.rollDeg !== raw.rollDeg
    )
      this.passOn()
  }

  private passOn(): void {
    this.moved = this.resting
    if (this.resting) return
    this.resting = true
    this.events.onPose(this.pose)
    setTimeout(() => {
      this.resting = false
      if (this.moved) this.passOn()
    }, REST_MS)
  }
}
