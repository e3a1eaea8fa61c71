const STAR = 'M8 2l1.85 3.9 4.15.55-3.05 2.95.8 4.2L8 11.55 4.25 13.6l.8-4.2L2 6.45l4.15-.55z'

/** Strokes on a 16 × 16 grid. */
export const ICONS = {
  play: 'M5 3l8 5-8 5z',
  pause: 'M4 3h2v10H4zM10 3h2v10h-2z',
  stop: 'M4 4h8v8H4z',
  loop: 'M2 8V7a3 3 0 013-3h8M11 1.5L13.5 4 11 6.5M14 8v1a3 3 0 01-3 3H3M5 9.5L2.5 12 5 14.5',
  undo: 'M5.5 3L2.5 6l3 3M3 6h7a3.5 3.5 0 010 7H7',
  redo: 'M10.5 3l3 3-3 3M13 6H6a3.5 3.5 0 000 7h3',
  plus: 'M8 3v10M3 8h10',
  close: 'M4 4l8 8M12 4l-8 8',
  check: 'M3.5 8.5l3 3 6-7',
  down: 'M4 6l4 4 4-4',
  left: 'M10 4L6 8l4 4',
  right: 'M6 4l4 4-4 4',
  more: 'M3 7.5a.5.5 0 100 1 .5.5 0 000-1M8 7.5a.5.5 0 100 1 .5.5 0 000-1M13 7.5a.5.5 0 100 1 .5.5 0 000-1',
  download: 'M8 2.5V10M5 7l3 3 3-3M3 13h10',
  list: 'M2.5 4h11M2.5 8h11M2.5 12h11',
  star: STAR,
  /** Filled by strokes from its middle. */
  starred: `${STAR}M8 4v6.5M4 7h8L5.5 11.5 8 5l2.5 6.5z`,
  store: 'M2 5h2.8l1-1.7h4.4l1 1.7H14v8H2zM8 6.8a2 2 0 100 4 2 2 0 000-4',
  folder: 'M2 3.5h4l1.5 2H14V13H2z',
  refresh: 'M13.5 8a5.5 5.5 0 11-1.8-4.1L13.5 5.5M13.5 2v3.5H10',
  theme: 'M8 2a6 6 0 100 12A6 6 0 008 2v12M8 5h5M8 8h6M8 11h5',
  info: 'M8 1.8a6.2 6.2 0 100 12.4A6.2 6.2 0 008 1.8M8 7.5V11M8 5v.1',
  warning: 'M8 2l6.5 11.5h-13zM8 6.5v3M8 11.5v.1',
  bookmark: 'M4 2.5h8v11l-4-3-4 3z',
  headphones: 'M2.5 10V8a5.5 5.5 0 0111 0v2M2.5 9.5H5v4H2.5zM11 9.5h2.5v4H11z',
  ear: 'M3.5 6a4.5 4.5 0 019 0c0 3-3 3.5-3 6a2.5 2.5 0 01-5 0M10 6a2 2 0 00-4 0c0 1 1.2 1.2 1.2 2.2 0 .6-.4 1-1 1.3',
} as const

export type IconName = keyof typeof ICONS
