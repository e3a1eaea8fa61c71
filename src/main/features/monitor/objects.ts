import { computed, shallowRef } from '@vue/reactivity'
import type { ObjectTracks } from '../../../shared/render/adm/tracks'
import type { Feature } from '../../shell/feature'
import type { Services } from '../../shell/services'
import { derive } from '../../state/derive'

/** The places are fetched this often, and reach far enough beyond to last until the next have come. */
const SPAN_SECONDS = 2
const OVERLAP_SECONDS = 1

/** Where an ADM master's objects are around the playhead, for as long as the plan is on show. */
export function objectsFeature({
  activities,
  playback,
  jobWorker,
}: Services): Feature<'showObjects', 'objects'> {
  const isShown = shallowRef(false)
  const startSeconds = computed(
    () => SPAN_SECONDS * Math.floor(playback.meters.shown.value.positionSeconds / SPAN_SECONDS),
  )
  const tracks = derive({
    priority: 'visible',
    throttleMs: 0,
    inputs() {
      const { kind, source } = activities.current
      if (!isShown.value || kind !== 'programme' || source?.kind !== 'file' || !source.conversion) return null
      const { path, conversion } = source
      return 'parts' in conversion ? { path, master: conversion, startSeconds: startSeconds.value } : null
    },
    keep: (now, before) => now.master === before.master,
    // A damaged block is reported when it is played.
    run: (inputs, ticket): Promise<ObjectTracks> =>
      jobWorker.calls.objectTracks(
        inputs.path,
        inputs.master,
        inputs.startSeconds,
        SPAN_SECONDS + OVERLAP_SECONDS,
        ticket,
      ),
  })
  return {
    views: { objects: () => tracks.value },
    intents: { showObjects: ({ shown }) => void (isShown.value = shown) },
  }
}
