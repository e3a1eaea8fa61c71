import type { ViewBoard } from './view-board'

/** Calls `listener` whenever the window turns to this page or away from it. */
export function onPage(board: ViewBoard, page: string, listener: (shown: boolean) => void): void {
  let shown = false
  board.subscribe(({ name }) => {
    if (name !== 'page' || shown === (board.all.page === page)) return
    shown = !shown
    listener(shown)
  })
}
