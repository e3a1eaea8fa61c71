import type { HrtfView } from '../hrtf/hrtf-set'

/** Learns one model from many subjects, which it sees one at a time and must not keep whole. */
export interface Learner<Model> {
  /** Throws a `Refusal`, and keeps nothing of the subject, if this model cannot use it. */
  add(subject: HrtfView): void
  /** Called only after a subject was accepted. The result is plain JSON. */
  finish(): Model
}
