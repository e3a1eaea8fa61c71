import { expect } from 'vitest'
import { bundle, opentrack, osc } from './packets'

// What each sender makes of a head turned L degrees left, U up, and R with the right ear down. Nothing here comes from
// the presets, and the frame is the senders' own: x right, y ahead, z up.

const RADIANS = Math.PI / 180

function q(axis: string, deg: number) {
  const half = (deg * RADIANS) / 2
  return [Math.cos(half), ...[...'xyz'].map((name) => (name === axis ? Math.sin(half) : 0))]
}

const times = (...factors) =>
  factors.reduce(([s, ...u], [t, ...v]) => [
    s * t - u[0] * v[0] - u[1] * v[1] - u[2] * v[2],
    ...[0, 1, 2].map(
      (i) => s * v[i] + t * u[i] + u[(i + 1) % 3] * v[(i + 2) % 3] - u[(i + 2) % 3] * v[(i + 1) % 3],
    ),
  ])

const rotation = ([L, U, R]) => times(q('z', L), q('x', U), q('y', R))

/** The L, U and R of a head that makes `turn` about its own axes, starting from `centre`. */
export function turnedFrom(centre, turn) {
  const [w, x, y, z] = times(rotation(centre), rotation(turn))
  const carried = (...vector) => times([w, x, y, z], [0, ...vector], [w, -x, -y, -z]).slice(1)
  const [right, nose, crown] = [carried(1, 0, 0), carried(0, 1, 0), carried(0, 0, 1)]
  return [Math.atan2(-nose[0], nose[1]), Math.asin(nose[2]), Math.atan2(-right[2], crown[2])].map(
    (rad) => rad / RADIANS,
  )
}

const whole = (address) => (values) => [osc(address, values)]
const oneByOne = (prefix, names) => (values) => names.map((name, at) => osc(prefix + name, [values[at]]))
const bundled = (pack) => (values) => [bundle(...pack(values))]
const ANGLES = ['yaw', 'pitch', 'roll']
const PARTS = ['qw', 'qx', 'qy', 'qz']

const sparta = ([L, U, R]) => [L, -U, R]
const generic = ([L, U, R]) => [-L, U, R]
const ofQuaternion = (map) => (head) => map(rotation(head))
const iem = ofQuaternion(([w, x, y, z]) => [w, -y, x, -z])

/** `basis` is null where the preset must be chosen. */
const sender = (preset, basis, values, pack) => ({
  preset,
  basis,
  source: preset === 'opentrack' ? 'opentrack' : 'osc',
  packets: (head): Buffer[] => pack(values(head)),
})

export const SENDERS = {
  'opentrack UDP': sender(
    'opentrack',
    'named',
    ([L, U, R]) => [-L, U, -R],
    (values) => [opentrack(...values)],
  ),
  'opentrack OSC': sender(
    'opentrackOsc',
    'named',
    ([L, U, R]) => times(q('y', -L), q('x', U), q('z', R)),
    whole('/bridge/quat'),
  ),
  SPARTA: sender('sparta', 'assumed', sparta, whole('/ypr')),
  'generic /ypr': sender('generic', null, generic, whole('/ypr')),
  'generic angles one by one': sender('generic', null, generic, oneByOne('/', ANGLES)),
  'generic angles in a bundle': sender('generic', null, generic, bundled(oneByOne('/', ANGLES))),
  'Bridgehead a1Rotate': sender('plain', 'assumed', (head) => head, oneByOne('/', ANGLES)),
  'IEM /ypr': sender('iemAngles', 'assumed', ([L, U, R]) => [-L, U, -R], whole('/SceneRotator/ypr')),
  'Bridgehead IEM angles': sender(
    'iemBridgehead',
    'assumed',
    ([L, U, R]) => [-L, -U, -R],
    oneByOne('/SceneRotator/', ANGLES),
  ),
  IEM: sender('iemQuaternion', 'named', iem, whole('/SceneRotator/quaternions')),
  'IEM one by one': sender('iemQuaternion', 'named', iem, oneByOne('/SceneRotator/', PARTS)),
  'IEM in a bundle': sender('iemQuaternion', 'named', iem, bundled(oneByOne('/SceneRotator/', PARTS))),
  'generic /quaternion': sender('genericQuaternion', 'assumed', rotation, whole('/quaternion')),
  'nvsonic SPARTA Rotator': sender('iemQuaternion', null, iem, whole('/quaternion')),
  Virtuoso: sender(
    'virtuoso',
    'named',
    ofQuaternion(([w, x, y, z]) => [w, y, -x, z]),
    whole('/Virtuoso/quat'),
  ),
  'nvsonic Unity': sender(
    'unity',
    null,
    ofQuaternion(([w, x, y, z]) => [w, -x, -z, -y]),
    whole('/quaternions'),
  ),
}

export const near = (yaw, pitch, roll) => ({
  yawDeg: expect.closeTo(yaw, 3),
  pitchDeg: expect.closeTo(pitch, 3),
  rollDeg: expect.closeTo(roll, 3),
})
