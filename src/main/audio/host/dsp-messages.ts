// What passes between the audio host's own thread and its DSP thread.
import type { PlayoutPlan } from '../../../shared/render/playout'
import type { MovedResponses } from '../../../shared/render/renderers/renderer'
import type { Routes } from '../../../shared/render/sources/live/routes'
import type { Page, SourceShape } from '../../../shared/render/sources/paged-source'
import type { HeadPose } from '../../../shared/render/tracking/head-pose'
import type { HostCommand, HostEvent } from '../protocol'

/** A source that is read a page at a time, or the input device. */
export type DspSource = (SourceShape & { readonly id: number }) | 'live'

export type DspCommand =
  | Exclude<HostCommand, { type: 'state' | 'pose' }>
  /** What is undefined stays as it is. */
  | { type: 'plan'; plan: Partial<PlayoutPlan>; source?: DspSource | null; routes?: Routes }
  | { type: 'page'; id: number; index: number; page: Page }
  | { type: 'pose'; head: HeadPose; responses?: MovedResponses }

export type DspEvent =
  | HostEvent
  | { type: 'page'; id: number; index: number }
  | { type: 'unwanted'; id: number; index: number }
  | { type: 'release'; id: number }
  /** Sent after each slice while some sound has a path. */
  | { type: 'position'; seconds: number }
