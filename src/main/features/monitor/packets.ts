import { fromBuffer } from 'osc-min'
import type { PoseForm } from '../../../shared/render/tracking/presets'

/** What is being sent. Parts that come one by one go by the first one's address, `…/yaw` or `…/qw`. */
export interface Stream {
  /** Null for opentrack's own packets. */
  readonly address: string | null
  readonly form: PoseForm
}

/** A pose in the sender's own convention. */
export interface SentPose extends Stream {
  readonly values: readonly number[]
}

/** A whole pose, or one of its numbers. */
export interface PoseMessage extends SentPose {
  /** The place of `values[0]` in the pose. */
  readonly first: number
}

/** Null if the packet is malformed or holds no pose. */
export type PacketReader = (packet: Buffer) => PoseMessage[] | null

export const OPENTRACK_STREAM: Stream = { address: null, form: 'angles' }

/** By the last part of the address. */
const FORMS: readonly { form: PoseForm; whole: string[]; parts: string[] }[] = [
  { form: 'angles', whole: ['ypr'], parts: ['yaw', 'pitch', 'roll'] },
  { form: 'quaternion', whole: ['quat', 'quaternion', 'quaternions'], parts: ['qw', 'qx', 'qy', 'qz'] },
]

const LARGEST_PACKET_BYTES = 4096
/** Some trackers count whole turns, but none this many. */
const LARGEST_VALUE = 1e6
const BUNDLE_TAG = '#bundle\0'
const BUNDLE_HEADER_BYTES = 16

const plausible = (value: unknown): value is number =>
  typeof value === 'number' && Math.abs(value) <= LARGEST_VALUE

/** A quaternion of no length is no rotation. */
export function isPose({ form, values }: SentPose): boolean {
  return form === 'angles' || Math.hypot(...values) >= 1e-3
}

/** osc-min skips a bundle's broken elements and trusts their sizes. Here one broken element spoils the packet. */
function messagesOf(packet: Buffer): Buffer[] {
  if (packet.toString('latin1', 0, BUNDLE_TAG.length) !== BUNDLE_TAG) return [packet]
  const messages: Buffer[] = []
  for (let at = BUNDLE_HEADER_BYTES; at < packet.length;) {
    const end = at + 4 + packet.readUInt32BE(at)
    if (end > packet.length) throw new RangeError('An element runs past the end of its bundle.')
    messages.push(...messagesOf(packet.subarray(at + 4, end)))
    at = end
  }
  return messages
}

function poseMessageOf(bytes: Buffer): PoseMessage | null {
  const message = fromBuffer(new Uint8Array(bytes))
  if (message.oscType !== 'message') return null
  const { address, args } = message
  const prefix = address.slice(0, address.lastIndexOf('/') + 1)
  const name = address.slice(prefix.length).toLowerCase()
  const known = FORMS.find(({ whole, parts }) => whole.includes(name) || parts.includes(name))
  if (!known) return null
  const { form, parts } = known
  const part = parts.indexOf(name)
  const count = part < 0 ? parts.length : 1
  const values: unknown[] = args.map(({ value }) => value)
  if (values.length !== count || !values.every(plausible))
    throw new RangeError(`${address} takes ${count} numbers.`)
  if (part >= 0) return { address: prefix + parts[0], form, values, first: part }
  if (!isPose({ address, form, values })) throw new RangeError(`${address} holds no rotation.`)
  return { address, form, values, first: 0 }
}

/** A bundle's time tag is ignored: a pose is wanted at once. */
export const readOsc: PacketReader = (packet) => {
  if (packet.length > LARGEST_PACKET_BYTES) return null
  try {
    const messages = messagesOf(packet).flatMap((bytes) => poseMessageOf(bytes) ?? [])
    return messages.length > 0 ? messages : null
  } catch {
    return null
  }
}

/** Six doubles: x, y, z, yaw, pitch, roll. They are in the sender's byte order, little-endian wherever opentrack runs. */
export const readOpentrack: PacketReader = (packet) => {
  if (packet.length !== 48) return null
  const values = [24, 32, 40].map((at) => packet.readDoubleLE(at))
  return values.every(plausible) ? [{ ...OPENTRACK_STREAM, values, first: 0 }] : null
}
