import { dbToGain } from '../../dsp/decibels'
import { Ramp } from '../../dsp/ramp'
import { angleBetweenDeg, type Direction } from '../../hrtf/direction'
import type { Pose } from '../renderers/renderer'

/** Feeds a room from placed sounds. Each goes to the direction nearest to it, and fades across when it moves on. */
export class RoomSends {
  /** `[channel][direction]` */
  private readonly gains: Ramp[][]
  private readonly feeds: Float32Array[]
  private places: Pose['places'] = []

  constructor(
    channels: number,
    private readonly directions: readonly Direction[],
    fadeFrames: number,
    blockFrames: number,
  ) {
    this.gains = Array.from({ length: channels }, () => directions.map(() => new Ramp(0, fadeFrames)))
    this.feeds = directions.map(() => new Float32Array(blockFrames))
  }

  setPlaces(places: Pose['places']): void {
    places.forEach((place, channel) => {
      if (place === this.places[channel]) return
      const anglesDeg = this.directions.map((direction) => (place ? angleBetweenDeg(place, direction) : 0))
      const nearest = anglesDeg.indexOf(Math.min(...anglesDeg))
      this.gains[channel].forEach((gain, at) =>
        gain.glideTo(place && at === nearest ? dbToGain(place.gainDb ?? 0) : 0),
      )
    })
    this.places = places
  }

  skipFades(): void {
    for (const gain of this.gains.flat()) gain.finish()
  }

  /** Returns a signal for each direction, which lasts until the next call. */
  process(channels: readonly Float32Array[], frames: number): readonly Float32Array[] {
    for (let at = 0; at < this.feeds.length; at++) {
      const feed = this.feeds[at].fill(0)
      for (let channel = 0; channel < this.gains.length; channel++) {
        const gain = this.gains[channel][at]
        if (!gain.silent)
          for (let frame = 0; frame < frames; frame++) feed[frame] += gain.next() * channels[channel][frame]
      }
    }
    return this.feeds
  }
}
