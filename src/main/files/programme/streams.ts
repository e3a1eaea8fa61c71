import { basename } from 'node:path'
import { Refusal } from '../../../shared/refusal'
import type { Assumption } from '../../../shared/render/assumptions'
import { countOf, listOf } from '../../../shared/words'

export interface AudioStream {
  /** 0 where FFmpeg does not say. */
  readonly channels: number
  readonly codec: string
  /** Such as "5.1 ac3, eng". */
  readonly title: string
}

/** A container's audio streams, and the place among them of the one that is read. */
export interface StreamChoice {
  readonly streams: readonly AudioStream[]
  readonly stream: number
}

const CHANNEL_COUNTS = new Map(
  Object.entries({
    mono: 1,
    stereo: 2,
    downmix: 2,
    binaural: 2,
    quad: 4,
    hexagonal: 6,
    octagonal: 8,
    cube: 8,
    hexadecagonal: 16,
  }),
)

function channelsOf(layout: string): number {
  const [, order, more = ''] = /^ambisonic (\d+)\+?(.*)/.exec(layout) ?? []
  if (order) return (Number(order) + 1) ** 2 + channelsOf(more)
  const parts = /^\d+(\.\d+)*/.exec(layout)?.[0].split('.')
  return parts?.reduce((sum, part) => sum + Number(part), 0) ?? CHANNEL_COUNTS.get(layout.split('(')[0]) ?? 0
}

/** From what `ffmpeg -i` prints. Metadata is indented further than a stream, so a title cannot pass for one. */
export function parseStreams(log: string): AudioStream[] {
  const lines = log.matchAll(
    /^(?:\[info\] )? {2,4}Stream #0:(\d+)(?:\[\w+\])?(?:\((.*?)\))?: Audio: (\w+)(.*)/gm,
  )
  // A transport stream lists a stream again for each of its programs, and not in order.
  const byIndex = new Map([...lines].map((line) => [Number(line[1]), line]))
  return [...byIndex]
    .sort(([first], [second]) => first - second)
    .map(([, [, , language, codec, rest]]) => {
      const layout = /, \d+ Hz, ([^,]+)/.exec(rest)?.[1].trim() ?? ''
      const channels = channelsOf(layout)
      const name = layout.replace(/\s*\(.*/, '').replace(/^1 channels$/, 'mono')
      const tongue = language && language !== 'und' ? `, ${language.slice(0, 12)}` : ''
      return { channels, codec, title: `${name} ${codec.replace(/_.*/, '')}${tongue}`.trim() }
    })
}

/** Unless one is `wanted`, the first of those with most channels. */
export function chooseStream(path: string, streams: readonly AudioStream[], wanted?: number): StreamChoice {
  const count = Math.max(1, streams.length)
  if (wanted !== undefined && wanted >= count) {
    const known = streams.map(({ title }, at) => `${at} (${title})`)
    throw new Refusal(
      `${path} has no audio stream ${wanted}: it has ${count > 1 ? listOf(known, 'and') : 'only stream 0'}.`,
    )
  }
  const counts = streams.map(({ channels }) => channels)
  return { streams, stream: wanted ?? Math.max(0, counts.indexOf(Math.max(...counts))) }
}

export function assumedStream(path: string, { streams, stream }: StreamChoice): Assumption[] {
  if (streams.length < 2) return []
  const isMost = streams.every(({ channels }, at) => at === stream || channels < streams[stream].channels)
  const text = `${basename(path)} has ${countOf(streams.length, 'audio stream')}, and only stream ${stream} (${streams[stream].title}) is read, ${isMost ? 'which has most channels' : 'the first of those with most channels'}.`
  const alternatives = streams.flatMap(({ title }, at) =>
    at === stream ? [] : { label: title, reading: { stream: at } },
  )
  return [{ text, alternatives }]
}
