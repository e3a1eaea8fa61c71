import { z } from 'zod'

/** Room for six responses of several seconds, each with its times. */
const MOST_CELLS = 8_000_000
const MOST_PNG_CHARACTERS = 32_000_000

const title = z.string().max(1000)
const columns = z
  .array(z.object({ heading: z.string().max(1000), values: z.array(z.number().nullable()) }))
  .min(1)
  .max(4096)
  .refine(
    (all) => all.length * Math.max(...all.map(({ values }) => values.length)) <= MOST_CELLS,
    'the plot has too many points for a table',
  )

/** The title only suggests a file name. The user chooses the path in a native dialog. */
export const savedPlotSchema = z.discriminatedUnion('format', [
  z.object({ format: z.literal('csv'), title, columns }),
  z.object({
    format: z.literal('png'),
    title,
    // The prefix is PNG's signature.
    base64: z.base64().max(MOST_PNG_CHARACTERS).startsWith('iVBORw0KGg'),
  }),
])

export type PlotColumn = z.output<typeof columns>[number]
