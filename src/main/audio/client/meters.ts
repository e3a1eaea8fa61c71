import { isDeepStrictEqual } from 'node:util'
import { shallowRef } from '@vue/reactivity'
import { gainToDb } from '../../../shared/dsp/decibels'
import type { MeterView } from '../../../shared/ipc/transport-views'
import type { Levels } from '../protocol'

export const SILENT_METERS: MeterView = {
  positionSeconds: 0,
  peakDbfs: [-Infinity, -Infinity],
  clipped: false,
  channelPeakDbfs: [],
  lateBlocks: 0,
}

/** Turns the host's reports into the meters' view, and stays quiet while nothing changes. */
export class Meters {
  /** The host's own count, which includes blocks of silence. */
  private hostLateBlocks = 0
  private view = SILENT_METERS
  /** Reactive. It trails `view` by the counts of reports that were out of date. */
  readonly shown = shallowRef(SILENT_METERS)

  get positionSeconds(): number {
    return this.view.positionSeconds
  }

  startHost(): void {
    this.hostLateBlocks = 0
  }

  /** Clipping and late blocks count even in a report that is out of date. */
  count({ peaks, lateBlocks, limiterDb = 0 }: Levels, playing: boolean): void {
    const clipped = this.view.clipped || Math.max(...peaks) > 1
    const heardLate = playing ? lateBlocks - this.hostLateBlocks : 0
    this.hostLateBlocks = lateBlocks
    const mostLimiterDb = Math.max(this.view.mostLimiterDb ?? 0, limiterDb)
    this.view = { ...this.view, clipped, mostLimiterDb, lateBlocks: this.view.lateBlocks + heardLate }
  }

  showLevels({ positionSeconds, peaks, channelPeaks, live, loudness, limiterDb }: Levels): void {
    const { peakDbfs, channelPeakDbfs } = this.view
    const shownSilent = [...peakDbfs, ...channelPeakDbfs].every((db) => db === -Infinity)
    const still = positionSeconds === this.positionSeconds && isDeepStrictEqual(loudness, this.view.loudness)
    if (!live && shownSilent && Math.max(...peaks) === 0 && still) return
    this.show({
      loudness,
      limiterDb,
      positionSeconds,
      live: live && {
        inputPeakDbfs: live.inputPeaks.map(peakToDb),
        latencyMs: live.latencyMs,
        driftPpm: live.driftPpm,
      },
      peakDbfs: [peakToDb(peaks[0]), peakToDb(peaks[1])],
      channelPeakDbfs: channelPeakDbfs.map((_, channel) => peakToDb(channelPeaks[channel] ?? 0)),
    })
  }

  showSilence(positionSeconds: number, channels = this.view.channelPeakDbfs.length): void {
    const channelPeakDbfs = Array.from({ length: channels }, () => -Infinity)
    this.show({
      positionSeconds,
      peakDbfs: [-Infinity, -Infinity],
      channelPeakDbfs,
      live: undefined,
      loudness: undefined,
      limiterDb: 0,
    })
  }

  show(change: Partial<MeterView>): void {
    this.view = { ...this.view, ...change }
    this.shown.value = this.view
  }
}

function peakToDb(peak: number): number {
  return peak === 0 ? -Infinity : gainToDb(peak)
}
