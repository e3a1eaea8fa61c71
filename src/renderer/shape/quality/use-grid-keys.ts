import { ref } from 'vue'
import { clamp } from '../../plots/scale'

const MOVES: Partial<Record<string, [rows: number, columns: number]>> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
}

interface GridKeys {
  /** For `v-bind` on the button at a place. */
  stop: (row: number, column: number) => { tabindex: number; onFocus: () => void }
  /** For the table body's `keydown`. */
  move: (event: KeyboardEvent) => void
}

/** Makes a table of buttons one stop for Tab, with the arrow keys moving inside it. */
export function useGridKeys(size: () => [rows: number, columns: number]): GridKeys {
  const last = ref([0, 0])
  const place = (by = [0, 0]): number[] =>
    size().map((count, axis) => clamp(last.value[axis] + by[axis], [0, count - 1]))
  return {
    stop: (row, column) => ({
      tabindex: place()[0] === row && place()[1] === column ? 0 : -1,
      onFocus: () => void (last.value = [row, column]),
    }),
    move(event): void {
      const by = MOVES[event.key]
      if (!by) return
      event.preventDefault()
      const [row, column] = place(by)
      const body = event.currentTarget as HTMLTableSectionElement
      body.rows[row].querySelectorAll('button')[column].focus()
    },
  }
}
