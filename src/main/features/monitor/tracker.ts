import { createSocket, type Socket } from 'node:dgram'
import { type TrackingSettings, trackingSettingsSchema } from '../../../shared/ipc/tracking-view'
import { AHEAD, type HeadPose, recentred } from '../../../shared/render/tracking/head-pose'
import { readPose } from '../../../shared/render/tracking/presets'
import { type PacketReader, readOpentrack, readOsc, type SentPose } from './packets'
import { PoseAssembler } from './pose-assembler'
import { senderOf } from './sender'

export interface TrackerEvents {
  onPose(pose: HeadPose): void
  /** The port opened, or could not be opened. */
  onStatus(): void
}

/** 4,000 packets a second is a 1 kHz tracker that sends each number by itself. */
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
  /** The newest pose from the port. Each packet makes a new object. */
  sent: SentPose | null = null
  /** Poses, however many packets each took. */
  accepted = 0
  dropped = 0
  private socket: Socket | null = null
  private readonly assembler = new PoseAssembler((sent) => this.take(sent))
  private sliders = AHEAD
  /** Kept as it was sent, so that it holds under another preset. */
  private centre: SentPose | null = null
  private windowStartMs = -Infinity
  private packetsInWindow = 0
  private resting = false
  private moved = false

  constructor(private readonly events: TrackerEvents) {}

  get pose(): HeadPose {
    const { settings, sent, centre } = this
    if (!sent) return this.sliders
    const read = (pose: SentPose): HeadPose => readPose(pose.values, senderOf(pose, settings))
    return recentred(read(sent), centre ? read(centre) : AHEAD)
  }

  /** A port that could not be opened is tried again. */
  configure(settings: TrackingSettings): void {
    const before = this.settings
    this.settings = settings
    if (settings.source !== before.source) {
      this.sliders = AHEAD
      this.sent = this.centre = null
      this.assembler.reset()
    }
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
    this.sliders = pose
    this.passOn()
  }

  recentre(centre = this.sent): void {
    this.sliders = AHEAD
    this.centre = centre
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
    const messages = ++this.packetsInWindow <= PACKETS_IN_WINDOW && read(packet)
    if (!messages) return void this.dropped++
    if (this.assembler.add(messages)) this.accepted++
  }

  private take(sent: SentPose): void {
    const before = this.sent
    this.sent = sent
    if (sent.address !== before?.address || sent.values.some((value, at) => value !== before.values[at]))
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
