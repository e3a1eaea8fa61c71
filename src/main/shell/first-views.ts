import { FIRST_ARRAY_VIEW } from '../../shared/ipc/array-view'
import { FIRST_FIT_VIEW } from '../../shared/ipc/fit-page'
import { FIRST_SCENE_VIEW } from '../../shared/ipc/scene-page'
import { FIRST_TEST_VIEW } from '../../shared/ipc/test-page'
import { FIRST_TRACKING_VIEW } from '../../shared/ipc/tracking-view'
import type { DocumentView, Preferences, Views } from '../../shared/ipc/views'

/** What the window shows until the source, the device and the workers have reported. */
export function firstViews(document: DocumentView, preferences: Preferences): Views {
  return {
    document,
    preferences,
    source: { status: 'loading', name: '' },
    focus: null,
    maps: null,
    quality: { status: 'waiting', readout: null, reason: null },
    budget: { status: 'idle' },
    array: FIRST_ARRAY_VIEW,
    details: null,
    prediction: null,
    ranking: { answers: 0, busy: false, result: null },
    page: null,
    exportRequests: { count: 0, withRoom: false },
    scene: FIRST_SCENE_VIEW,
    scenePlots: { busy: true, data: null, reason: null },
    tracking: FIRST_TRACKING_VIEW,
    test: FIRST_TEST_VIEW,
    fit: FIRST_FIT_VIEW,
    transport: {
      device: { status: 'starting' },
      deviceNames: [],
      builtInProgrammes: [],
      programme: null,
      canPlay: false,
      playing: false,
      heard: 'personal',
    },
    meters: {
      positionSeconds: 0,
      peakDbfs: [-Infinity, -Infinity],
      clipped: false,
      channelPeakDbfs: [],
      lateBlocks: 0,
    },
    jobs: [],
    notices: [],
  }
}
