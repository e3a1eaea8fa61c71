import { type ChannelOrder, indicesInOrder } from '../../channel-orders'

const LONE_INPUT = { leastDbfs: -60, leadDb: 12 }

/** For each channel of a layout, the inputs that are summed into it. Null is one to one. */
export type Routes = readonly (readonly number[])[] | null

export function inputsOf(routes: Routes, channel: number): readonly number[] {
  return routes?.[channel] ?? [channel]
}

/** For inputs that arrive in this order. Channels that it has no place for follow in their own order. */
export function routesFor(labels: readonly string[], order: ChannelOrder): number[][] {
  const inputs = indicesInOrder(labels, order)
  return labels.map((_, channel) => [inputs.indexOf(channel)])
}

/** Makes `input` feed `channel` and no other, and `channel` take no other. */
export function withInput(routes: Routes, channels: number, channel: number, input: number): number[][] {
  return Array.from({ length: channels }, (_, each) =>
    each === channel ? [input] : inputsOf(routes, each).filter((other) => other !== input),
  )
}

/** The one input that has signal, or null if none or several have. */
export function loneInputOf(peaksDbfs: readonly number[]): number | null {
  const loudestDbfs = Math.max(...peaksDbfs)
  const loud = peaksDbfs.filter((dbfs) => dbfs > loudestDbfs - LONE_INPUT.leadDb)
  return loudestDbfs > LONE_INPUT.leastDbfs && loud.length === 1 ? peaksDbfs.indexOf(loudestDbfs) : null
}
