import { z } from 'zod'
import { setReadingSchema, setFileSchema } from '../../hrtf/reading'

export const ROOM_RANGES = {
  sizeM: { label: 'Size', unit: 'm', min: 3, max: 20, step: 0.1 },
  decaySeconds: { label: 'Decay', unit: 's', min: 0.1, max: 2, step: 0.01 },
  distanceM: { label: 'Distance', unit: 'm', min: 0.5, max: 8, step: 0.1 },
  amountDb: { label: 'Amount', unit: 'dB', min: -24, max: 6, step: 0.5 },
} as const

export type RoomNumber = keyof typeof ROOM_RANGES

export const ROOM_PRESETS = {
  booth: { name: 'Booth', values: { sizeM: 4, decaySeconds: 0.15, distanceM: 1, amountDb: -6 } },
  control: { name: 'Control room', values: { sizeM: 7, decaySeconds: 0.25, distanceM: 1.8, amountDb: -3 } },
  living: { name: 'Living room', values: { sizeM: 6, decaySeconds: 0.45, distanceM: 2, amountDb: -3 } },
  stage: { name: 'Dubbing stage', values: { sizeM: 16, decaySeconds: 0.6, distanceM: 5, amountDb: -3 } },
} as const

function ranged(key: RoomNumber): z.ZodDefault<z.ZodNumber> {
  return z
    .number()
    .min(ROOM_RANGES[key].min)
    .max(ROOM_RANGES[key].max)
    .default(ROOM_PRESETS.control.values[key])
}

export const roomSchema = z.strictObject({
  /** The box's length. */
  sizeM: ranged('sizeM'),
  decaySeconds: ranged('decaySeconds'),
  distanceM: ranged('distanceM'),
  /** At 0 dB the room has its physical level. */
  amountDb: ranged('amountDb'),
  /** Binaural room responses that take the box's place. Only `amountDb` applies to them. */
  measured: setFileSchema.nullable().default(null),
})

export const projectRoomSchema = roomSchema.extend({
  enabled: z.boolean().default(false),
  /** Whether the quality readout listens through the room while it is on. */
  graded: z.boolean().default(false),
})

export type RoomSettings = z.output<typeof roomSchema>
export type ProjectRoom = z.output<typeof projectRoomSchema>

export const roomIntentSchemas = {
  setRoom: z.object({
    change: z.strictObject({
      ...roomSchema.omit({ measured: true }).shape,
      enabled: z.boolean(),
      graded: z.boolean(),
    }),
    /** Goes back from a measured room to the box. */
    box: z.boolean().optional(),
    gesture: z.string().max(100).optional(),
  }),
  /** Asks for a SOFA file of room responses. */
  setRoomReading: setReadingSchema,
  loadMeasuredRoom: z.undefined(),
} as const

export function acousticsOf({
  sizeM,
  decaySeconds,
  distanceM,
  amountDb,
  measured,
}: RoomSettings): RoomSettings {
  return { sizeM, decaySeconds, distanceM, amountDb, measured }
}

export function heardRoomOf(room: ProjectRoom): RoomSettings | null {
  return room.enabled ? acousticsOf(room) : null
}

export function gradedRoomOf(room: ProjectRoom): RoomSettings | null {
  return room.graded ? heardRoomOf(room) : null
}

export function describeRoom({ sizeM, decaySeconds, distanceM, amountDb, measured }: RoomSettings): string {
  const amount = `${amountDb} dB`.replace('-', '−')
  return measured
    ? `${measured.path.split(/[/\\]/).at(-1)}, ${amount}`
    : `${sizeM} m long, ${decaySeconds} s, loudspeakers at ${distanceM} m, ${amount}`
}
