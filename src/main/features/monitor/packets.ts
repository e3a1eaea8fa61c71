import { fromBuffer } from 'osc-min'
import { type HeadPose, poseOf } from '../../../shared/render/tracking/head-pose'

/** The angles that a packet names, or null if it is malformed or holds no pose. */
export type PacketReader = (packet: Buffer) => Partial<HeadPose> | null

const LARGEST_PACKET_BYTES = 4096
/** Some trackers count whole turns, but none this many. */
const LARGEST_VALUE = 1e6
const BUNDLE_TAG = '#bundle\0'
const BUNDLE_HEADER_BYTES = 16

const plausible = (value: unknown): value is number =>
  typeof value === 'number' && Math.abs(value) <= LARGEST_VALUE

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

/** Only the last part of the address counts, so `/ypr` and `/SceneRotator/ypr` are alike. */
function anglesOf(bytes: Buffer): Partial<HeadPose> {
  const message = fromBuffer(new Uint8Array(bytes))
  if (message.oscType !== 'message') return {}
  const name = message.address.split('/').at(-1)?.toLowerCase()
  const values: unknown[] = message.args.map(({ value }) => value)
  const numbers = (count: number): number[] => {
    if (values.length === count && values.every(plausible)) return values
    throw new RangeError(`${message.address} takes ${count} numbers.`)
  }
  if (name === 'yaw' || name === 'pitch' || name === 'roll') return { [`${name}Deg`]: numbers(1)[0] }
  if (name === 'ypr') {
    const [yawDeg, pitchDeg, rollDeg] = numbers(3)
    return { yawDeg, pitchDeg, rollDeg }
  }
  if (name !== 'quat' && name !== 'quaternion' && name !== 'quaternions') return {}
  const [w, x, y, z] = numbers(4)
  if (Math.hypot(w, x, y, z) < 1e-3) throw new RangeError('A quaternion of no length is no rotation.')
  return poseOf([w, x, y, z])
}

/** A bundle's time tag is ignored: a pose is wanted at once. */
export const readOsc: PacketReader = (packet) => {
  if (packet.length > LARGEST_PACKET_BYTES) return null
  try {
    const angles = messagesOf(packet).reduce<Partial<HeadPose>>(
      (all, bytes) => ({ ...all, ...anglesOf(bytes) }),
      {},
    )
    return Object.keys(angles).length > 0 ? angles : null
  } catch {
    return null
  }
}

/** Six doubles: x, y, z, yaw, pitch, roll. They are in the sender's byte order, little-endian wherever opentrack runs. */
export const readOpentrack: PacketReader = (packet) => {
  if (packet.length !== 48) return null
  const [yawDeg, pitchDeg, rollDeg] = [24, 32, 40].map((at) => packet.readDoubleLE(at))
  return [yawDeg, pitchDeg, rollDeg].every(plausible) ? { yawDeg, pitchDeg, rollDeg } : null
}
