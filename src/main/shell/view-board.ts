import type { ViewUpdate } from '../../shared/ipc/bridge'
import type { ViewName, Views } from '../../shared/ipc/views'

/** The latest value of every view. A window that loads, or loads again, starts from all of them. */
export class ViewBoard {
  private readonly listeners = new Set<(update: ViewUpdate) => void>()

  constructor(private views: Views) {}

  get all(): Readonly<Views> {
    return this.views
  }

  show<Name extends ViewName>(name: Name, value: Views[Name]): void {
    this.views = { ...this.views, [name]: value }
    for (const listener of this.listeners) listener({ name, value } as ViewUpdate)
  }

  /** Returns the way to unsubscribe. */
  subscribe(listener: (update: ViewUpdate) => void): () => void {
    this.listeners.add(listener)
    return () => this.listeners.delete(listener)
  }
}
